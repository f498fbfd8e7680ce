//! Ctrl-Z, for commands that have a time limit.
//!
//! By itself it would stop only esorun. Its children would run on, and so would its clock.

use anyhow::Result;

/// From now on, Ctrl-Z stops the [clock](super::clock) and all children too.
#[cfg(unix)]
pub fn pause_everything_on_ctrl_z() -> Result<()> {
    use anyhow::Context;
    use signal_hook::consts::{SIGSTOP, SIGTSTP};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::raise;

    use super::{clock, group};

    if !can_be_continued() || group::is_ignored(SIGTSTP) {
        return Ok(());
    }
    // `raise` returns only once the process is continued. A signal to the whole process could
    // reach another thread first, and let this one run on for a moment.
    let stop = || _ = raise(SIGSTOP);
    let watch = |mut signals: Signals| {
        std::thread::Builder::new().spawn(move || {
            for _ in &mut signals {
                clock::without_counting(|| group::with_all_paused(stop));
            }
        })
    };
    Signals::new([SIGTSTP]).and_then(watch).map(drop).context("cannot watch for Ctrl-Z")
}

/// Whether it is safe to stop. A job that leads its session has no shell above it to continue it.
///
/// In a container, a session or a group that began outside it has the id 0. If both did, there is
/// no way to tell, and the answer is no.
#[cfg(unix)]
pub fn can_be_continued() -> bool {
    use nix::unistd::{getpgrp, getsid};

    getsid(None).is_ok_and(|session| session != getpgrp())
}

/// Only Unix suspends jobs.
#[cfg(not(unix))]
pub fn pause_everything_on_ctrl_z() -> Result<()> {
    Ok(())
}
