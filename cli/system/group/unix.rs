//! A child and all that it starts, as a process group that can be stopped as one.
//!
//! Ctrl-C reaches only esorun's own group, so a signal that ends esorun stops the others first.

use std::collections::HashSet;
use std::ffi::c_int;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io, thread};

use rustix::process::{Pid, Signal, kill_process, kill_process_group};
use signal_hook::consts::signal::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

const FATAL: [c_int; 4] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM];

static RUNNING: Mutex<Running> = Mutex::new(Running { leaders: Vec::new(), is_guarded: false });

struct Running {
    /// The first process of each group.
    leaders: Vec<Pid>,
    /// Whether a thread waits for the fatal signals.
    is_guarded: bool,
}

/// However it is given up, what is left of the group is killed.
#[derive(Debug)]
pub struct Group {
    leader: Pid,
}

impl Group {
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        // The lock is held throughout, so that a signal cannot miss a child.
        let mut running = running();
        if !running.is_guarded {
            guard()?;
            running.is_guarded = true;
        }
        let child = command.process_group(0).spawn()?;
        let leader = Pid::from_child(&child);
        running.leaders.push(leader);
        Ok((child, Self { leader }))
    }

    /// Kills the group, and those of its descendants that have left it.
    pub fn stop(self) {
        kill_with_descendants(self.leader);
    }

    /// Kills what the child left running in the group when it ended.
    pub fn sweep(self) {
        drop(self);
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        let _ = kill_process_group(self.leader, Signal::KILL);
        running().leaders.retain(|&leader| leader != self.leader);
    }
}

fn running() -> MutexGuard<'static, Running> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

fn guard() -> io::Result<()> {
    let mut signals = Signals::new(FATAL.into_iter().filter(|&signal| !is_ignored(signal)))?;
    thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            // No other thread gets to start a child, or to report one that is killed here.
            let running = running();
            running.leaders.iter().copied().for_each(kill_with_descendants);
            let _ = emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// Whether esorun was started deaf to `signal`, as under `nohup`. Only Linux tells.
fn is_ignored(signal: c_int) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let digits = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = digits.and_then(|digits| u64::from_str_radix(digits.trim(), 16).ok());
    mask.is_some_and(|mask| mask & (1 << (signal - 1)) != 0)
}

/// `timeout`, `setsid` and shells put children into groups of their own. Where there is a `/proc`,
/// those are found through their parents.
fn kill_with_descendants(leader: Pid) {
    // A process that is held still starts no other while the family is gathered.
    let _ = kill_process_group(leader, Signal::STOP);
    let mut family = HashSet::from([leader]);
    loop {
        let known = family.len();
        for Process { id, parent, group } in processes() {
            if (family.contains(&parent) || family.contains(&group)) && family.insert(id) {
                let _ = kill_process(id, Signal::STOP);
            }
        }
        if family.len() == known {
            break;
        }
    }
    let _ = kill_process_group(leader, Signal::KILL);
    for id in family {
        let _ = kill_process(id, Signal::KILL);
    }
}

struct Process {
    id: Pid,
    parent: Pid,
    group: Pid,
}

fn processes() -> impl Iterator<Item = Process> {
    let pid = |digits: &str| Pid::from_raw(digits.parse().ok().filter(|&number| number > 0)?);
    fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(move |entry| {
        let id = pid(entry.file_name().to_str()?)?;
        // The line is `id (name) state parent group …`, and the name may hold anything.
        let line = fs::read(entry.path().join("stat")).ok()?;
        let line = String::from_utf8_lossy(&line);
        let mut fields = line.rsplit_once(')')?.1.split_whitespace().skip(1);
        Some(Process { id, parent: pid(fields.next()?)?, group: pid(fields.next()?)? })
    })
}
