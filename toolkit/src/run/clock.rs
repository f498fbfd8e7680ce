//! Time, as the host tells it.

use std::time::Duration;

/// Gives the time since some fixed moment.
pub type Clock<'a> = &'a dyn Fn() -> Duration;

/// Measures time on the host's clock.
#[derive(Clone, Copy)]
pub struct Stopwatch<'a> {
    clock: Clock<'a>,
    started: Duration,
}

impl<'a> Stopwatch<'a> {
    pub fn start(clock: Clock<'a>) -> Self {
        Self { clock, started: clock() }
    }

    pub fn elapsed(&self) -> Duration {
        (self.clock)().saturating_sub(self.started)
    }
}
