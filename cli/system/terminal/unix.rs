//! Giving the terminal back, however the process ends.
//!
//! The main thread may be deep in a library's read or in a long step, so two other threads watch:
//! one for signals, and one for the loss of the terminal.

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use nix::sys::signal::{SigSet, SigmaskHow};
use rustix::process::{self, Signal};
use rustix::termios::{self, OptionalActions, Termios};
use signal_hook::consts::signal::{
    SIGABRT, SIGALRM, SIGHUP, SIGINT, SIGPROF, SIGQUIT, SIGTERM, SIGTTIN, SIGTTOU, SIGUSR1,
    SIGUSR2, SIGVTALRM, SIGXCPU, SIGXFSZ,
};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::suspend::can_be_continued;

/// The signals that end a process and can be caught, apart from Ctrl-C's.
const FATAL: [c_int; 11] = [
    SIGHUP, SIGQUIT, SIGABRT, SIGUSR1, SIGUSR2, SIGALRM, SIGTERM, SIGXCPU, SIGXFSZ, SIGVTALRM,
    SIGPROF,
];
/// These stop a background job that uses the terminal. They are caught so that, when a stopped job
/// is killed, they cannot stop it again before it has left.
const BACKGROUND: [c_int; 2] = [SIGTTIN, SIGTTOU];
/// How often the watching thread checks that the terminal is still there.
const POLL_INTERVAL: Duration = Duration::from_millis(200);
/// How long the terminal gets to take its last output.
const WRITE_TIMEOUT: Duration = Duration::from_millis(200);

/// What a tool does to the terminal.
#[derive(Clone, Copy, Debug)]
pub struct Cleanup {
    /// The escape sequences that undo its changes.
    pub reset_sequence: &'static str,
    /// Whether it handles Ctrl-C's signal by itself.
    pub survives_interrupt: bool,
}

/// While this lives, a fatal signal restores the terminal before it takes effect, and a lost
/// terminal counts as SIGHUP.
#[derive(Debug)]
pub struct Guard(Arc<Original>);

#[derive(Debug)]
struct Original {
    device: File,
    modes: Termios,
    reset_sequence: &'static str,
    is_guarded: AtomicBool,
}

impl Guard {
    /// Notes the present state of `terminal`.
    pub fn new(terminal: impl AsFd, cleanup: Cleanup) -> io::Result<Self> {
        let device = File::from(terminal.as_fd().try_clone_to_owned()?);
        let modes = termios::tcgetattr(&device)?;
        let is_guarded = AtomicBool::new(true);
        let original = Arc::new(Original {
            device,
            modes,
            reset_sequence: cleanup.reset_sequence,
            is_guarded,
        });

        let interrupt = (!cleanup.survives_interrupt).then_some(SIGINT);
        let mut signals = Signals::new(FATAL.into_iter().chain(interrupt).chain(BACKGROUND))?;
        let shared = Arc::clone(&original);
        thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                if !BACKGROUND.contains(&signal) {
                    shared.leave(signal);
                } else if shared.is_in_background() {
                    let _ = emulate_default_handler(signal);
                }
            }
        })?;

        // This thread must take no signal. If it took the SIGTERM for a stopped job and was slow to
        // pass it on, the other threads could stop the job again first, and the job would not end.
        let shared = Arc::clone(&original);
        spawn_with_signals_blocked(move || {
            while shared.is_guarded.load(Relaxed) {
                shared.leave_if_lost();
                thread::sleep(POLL_INTERVAL);
            }
        })?;
        Ok(Self(original))
    }

    /// Whether this is the process's own terminal, and `/dev/tty` leads to it.
    pub fn is_own_terminal(&self) -> bool {
        termios::tcgetpgrp(&self.0.device).is_ok() && File::open("/dev/tty").is_ok()
    }
}

impl Drop for Guard {
    /// If the terminal is gone, the tool may notice before the watching thread does. It then ends
    /// with the same status as that thread would give.
    fn drop(&mut self) {
        self.0.leave_if_lost();
        self.0.is_guarded.store(false, Relaxed);
    }
}

/// A new thread inherits its parent's signal mask. Setting the mask in the thread itself would leave
/// a moment in which it takes signals.
fn spawn_with_signals_blocked(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let own_mask = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let spawned = thread::Builder::new().spawn(work);
    own_mask.thread_set_mask()?;
    spawned.map(drop)
}

impl Original {
    /// The terminal is then another job's, and must be left alone.
    fn is_in_background(&self) -> bool {
        let own_group = nix::unistd::getpgrp().as_raw();
        termios::tcgetpgrp(&self.device).is_ok_and(|group| group.as_raw_pid() != own_group)
    }

    fn leave_if_lost(&self) {
        if termios::tcgetattr(&self.device).is_err() {
            let _ = emulate_default_handler(SIGHUP);
        }
    }

    /// Restores the terminal, and ends the process as `signal` does.
    fn leave(self: &Arc<Self>, signal: c_int) {
        if self.is_guarded.load(Relaxed) && !self.is_in_background() {
            // The terminal may take no output, so this thread must not wait for it.
            let (done, wait) = mpsc::channel::<()>();
            let shared = Arc::clone(self);
            let _ = thread::Builder::new().spawn(move || {
                // Holding standard output to the end keeps the main thread from drawing again.
                let _held = io::stdout().lock();
                let _ = (&shared.device).write_all(shared.reset_sequence.as_bytes());
                drop(done);
                thread::sleep(WRITE_TIMEOUT);
            });
            let _ = wait.recv_timeout(WRITE_TIMEOUT);
            let _ = termios::tcsetattr(&self.device, OptionalActions::Now, &self.modes);
        }
        let _ = emulate_default_handler(signal);
    }
}

/// The shell's job control, for a tool that uses raw mode. In that mode the terminal does not turn
/// Ctrl-Z into a signal, so the tool must stop by itself.
#[derive(Debug)]
pub struct JobControl {
    stop: Arc<AtomicBool>,
    resumed: Arc<AtomicBool>,
}

impl JobControl {
    pub fn new() -> io::Result<Self> {
        let control = Self { stop: Arc::default(), resumed: Arc::default() };
        signal_hook::flag::register(signal_hook::consts::SIGTSTP, Arc::clone(&control.stop))?;
        signal_hook::flag::register(signal_hook::consts::SIGCONT, Arc::clone(&control.resumed))?;
        Ok(control)
    }

    /// Whether the process was asked to stop since the last call.
    pub fn is_asked_to_stop(&self) -> bool {
        self.stop.swap(false, Relaxed)
    }

    /// Whether it has been stopped and continued since the last call.
    pub fn was_resumed(&self) -> bool {
        self.resumed.swap(false, Relaxed)
    }

    /// Stops the whole job, and returns once it is continued.
    pub fn stop(&self) {
        if can_be_continued() {
            let _ = process::kill_current_process_group(Signal::STOP);
        }
    }
}
