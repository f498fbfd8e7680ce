//! The clock for time limits. It stands still while esorun is [suspended](super::suspend).

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The time since the first call, less that spent in [`without_counting`].
pub fn now() -> Duration {
    origin().elapsed()
}

/// Runs `pause`, whose time does not count. Other threads cannot read the clock until it is over,
/// so none of them sees that time pass.
#[cfg(unix)]
pub fn without_counting(pause: impl FnOnce()) {
    let mut origin = origin();
    let started = Instant::now();
    pause();
    *origin += started.elapsed();
}

fn origin() -> MutexGuard<'static, Instant> {
    static ORIGIN: LazyLock<Mutex<Instant>> = LazyLock::new(|| Mutex::new(Instant::now()));
    ORIGIN.lock().unwrap_or_else(PoisonError::into_inner)
}
