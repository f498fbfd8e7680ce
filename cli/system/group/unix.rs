//! A child and all that it starts, as a process group that can be stopped as one.
//!
//! Ctrl-C and Ctrl-Z reach only esorun's own group, so esorun passes them on to the others.

use std::collections::HashSet;
use std::ffi::c_int;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io, thread};

use rustix::io::retry_on_intr;
use rustix::process::{Pid, Signal, WaitOptions, kill_process, kill_process_group, waitpid};
use signal_hook::consts::signal::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTTIN, SIGTTOU};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// An environment variable that has a different value for each group. Even a daemon that leaves the
/// process group inherits it, and can be found by it.
const MARK: &str = "ESORUN_GROUP";

static RUNNING: Mutex<Running> = Mutex::new(Running { trees: Vec::new(), started: 0 });

struct Running {
    trees: Vec<ProcessTree>,
    /// How many groups there have been.
    started: u64,
}

/// What the descendants of a child can be known by.
#[derive(Clone, Debug, PartialEq, Eq)]
struct ProcessTree {
    group: Pid,
    mark: String,
}

/// However it is given up, what is left in the process group is killed.
#[derive(Debug)]
pub struct Group(ProcessTree);

impl Group {
    pub fn start(command: &mut Command) -> io::Result<(Child, Self)> {
        // The lock is held throughout, so that a signal cannot miss a child.
        let mut running = running();
        if running.started == 0 {
            guard()?;
        }
        running.started += 1;
        let mark = format!("{}.{}", std::process::id(), running.started);
        let child = command.process_group(0).env(MARK, &mark).spawn()?;
        let tree = ProcessTree { group: Pid::from_child(&child), mark };
        running.trees.push(tree.clone());
        Ok((child, Self(tree)))
    }

    /// Kills the child and its descendants.
    pub fn stop(self) {
        self.0.kill();
    }

    /// Whether a signal has stopped the child or one of its descendants. This can be known only on
    /// Linux.
    pub fn has_stopped_member(&self) -> bool {
        // Unlike `pause`, this lists the processes only once. The child is still running, so a search
        // for all its descendants might never end.
        let belongs = |process: &Process| process.group == self.0.group || self.0.marks(process.id);
        processes().any(|process| process.is_stopped && belongs(&process))
    }
}

/// Waits for `child` to end. It gives `None` if the system stops the child because that wants the
/// terminal, which belongs to esorun's group.
pub fn wait(child: Child) -> io::Result<Option<ExitStatus>> {
    let id = Some(Pid::from_child(&child));
    loop {
        let Some((_, status)) = retry_on_intr(|| waitpid(id, WaitOptions::UNTRACED))? else {
            continue;
        };
        match status.stopping_signal() {
            None => return Ok(Some(ExitStatus::from_raw(status.as_raw()))),
            Some(SIGTTIN | SIGTTOU) => return Ok(None),
            Some(_) => {}
        }
    }
}

/// Stops every child and its descendants while `pause` runs. No new one starts meanwhile.
pub fn with_all_paused(pause: impl FnOnce()) {
    let running = running();
    let stopped: Vec<_> = running.trees.iter().map(|tree| (tree, tree.pause())).collect();
    pause();
    for (tree, members) in stopped {
        tree.signal(&members, Signal::CONT);
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        let _ = kill_process_group(self.0.group, Signal::KILL);
        running().trees.retain(|tree| *tree != self.0);
    }
}

fn running() -> MutexGuard<'static, Running> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

fn guard() -> io::Result<()> {
    let mut signals = Signals::new(fatal_signals())?;
    thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            // No other thread gets to start a child, or to report one that is killed here.
            let running = running();
            running.trees.iter().for_each(ProcessTree::kill);
            let _ = emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// The usual signals that end a process, without those that esorun is to ignore.
pub fn fatal_signals() -> impl Iterator<Item = c_int> {
    [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal))
}

/// Whether esorun was started with `signal` ignored, as under `nohup`. This can be known only on
/// Linux.
pub fn is_ignored(signal: c_int) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let digits = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = digits.and_then(|digits| u64::from_str_radix(digits.trim(), 16).ok());
    mask.is_some_and(|mask| mask & (1 << (signal - 1)) != 0)
}

impl ProcessTree {
    fn kill(&self) {
        self.signal(&self.pause(), Signal::KILL);
    }

    /// Stops all members, and returns them.
    ///
    /// `timeout`, `setsid` and shells put children into groups of their own. Where there is a `/proc`,
    /// those are found through their parents, or by the mark.
    fn pause(&self) -> HashSet<Pid> {
        // The group is stopped first, so that it starts no new process while its members are
        // listed.
        let _ = kill_process_group(self.group, Signal::STOP);
        let mut members = HashSet::new();
        loop {
            let known = members.len();
            for Process { id, parent, group, .. } in processes() {
                let belongs = group == self.group || members.contains(&parent) || self.marks(id);
                if belongs && members.insert(id) {
                    let _ = kill_process(id, Signal::STOP);
                }
            }
            if members.len() == known {
                return members;
            }
        }
    }

    fn signal(&self, members: &HashSet<Pid>, signal: Signal) {
        let _ = kill_process_group(self.group, signal);
        for &id in members {
            let _ = kill_process(id, signal);
        }
    }

    fn marks(&self, id: Pid) -> bool {
        let wanted = format!("{MARK}={}", self.mark);
        let environment = fs::read(format!("/proc/{id}/environ")).unwrap_or_default();
        environment.split(|&byte| byte == 0).any(|variable| variable == wanted.as_bytes())
    }
}

struct Process {
    id: Pid,
    parent: Pid,
    group: Pid,
    is_stopped: bool,
}

fn processes() -> impl Iterator<Item = Process> {
    let pid = |digits: &str| Pid::from_raw(digits.parse().ok().filter(|&number| number > 0)?);
    fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(move |entry| {
        let id = pid(entry.file_name().to_str()?)?;
        // The line is `id (name) state parent group …`, and the name may hold anything.
        let line = fs::read(entry.path().join("stat")).ok()?;
        let line = String::from_utf8_lossy(&line);
        let mut fields = line.rsplit_once(')')?.1.split_whitespace();
        let is_stopped = fields.next()? == "T";
        Some(Process { id, parent: pid(fields.next()?)?, group: pid(fields.next()?)?, is_stopped })
    })
}
