//! The counterpart of `unix.rs` for Windows. There a job holds a child and all that it starts, and
//! kills them when its handle is closed, however esorun ends.

use std::ffi::c_int;
use std::io;
use std::os::windows::io::AsRawHandle;
use std::process::{Child, Command, ExitStatus};

use win32job::{ExtendedLimitInfo, Job};

#[derive(Debug)]
pub struct Group(Job);

impl Group {
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        let job = Job::create_with_limit_info(ExtendedLimitInfo::new().limit_kill_on_job_close())?;
        let mut child = command.spawn()?;
        // A child that has already ended cannot join, and need not.
        if let Err(error) = job.assign_process(child.as_raw_handle() as isize)
            && child.try_wait()?.is_none()
        {
            child.kill()?;
            return Err(error.into());
        }
        Ok((child, Self(job)))
    }

    /// Kills the child and its descendants.
    pub fn stop(self) {
        drop(self.0);
    }

    /// Windows has no signals that stop a process.
    pub fn has_stopped_member(&self) -> bool {
        false
    }
}

/// The usual signals that end a process.
pub fn fatal_signals() -> impl Iterator<Item = c_int> {
    signal_hook::consts::TERM_SIGNALS.iter().copied()
}

/// Waits for `child` to end. Only on Unix can it be stopped for wanting the terminal.
pub fn wait(mut child: Child) -> io::Result<Option<ExitStatus>> {
    child.wait().map(Some)
}
