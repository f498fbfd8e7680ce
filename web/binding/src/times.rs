//! Which times are worth showing.
//!
//! A browser compiles the toolkit while it runs, and shares the machine with other tabs. So one run
//! of a short program may take a thousand times as long as the next.

use std::time::Duration;

use esorun_toolkit::internal::compare::Entry;

/// With fewer runs, one in which the browser paused could decide the median.
pub const MIN_RUNS: usize = 5;
/// The largest `±` that is shown, as a fraction of the median.
const MAX_SPREAD: f64 = 0.5;
/// A run counts as long from this many steps on, or from this time on.
const LONG_STEPS: u64 = 100_000;
const LONG_TIME: Duration = Duration::from_secs(1);

/// Whether the time of a single run says more about the program than about the browser.
pub fn is_long_run(steps: u64, time: Duration) -> bool {
    steps >= LONG_STEPS || time >= LONG_TIME
}

/// Whether enough runs agree on the time, or else the run was too long to repeat that often.
pub fn is_worth_showing(Entry { timing, capture, .. }: &Entry) -> bool {
    match timing.runs >= MIN_RUNS {
        true => timing.spread().is_some_and(|spread| spread <= MAX_SPREAD),
        false => is_long_run(capture.steps, timing.median),
    }
}
