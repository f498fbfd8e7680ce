//! Learning how long a run is, by running a copy ahead of the debugger.

use super::session::{FREE_RUN, TICK};
use super::timeline::{Moment, Timeline};
use crate::run::clock::{Clock, Stopwatch};
use crate::run::state::State;

/// The most steps that a lookahead goes beyond the present, since a run may never end.
const RANGE: u64 = 50_000_000;

pub struct Lookahead {
    ahead: Moment,
}

impl Lookahead {
    pub fn new(timeline: &Timeline) -> Self {
        Self { ahead: timeline.now.clone() }
    }

    /// The latest time that the run is known to reach.
    pub fn extent(&self, timeline: &Timeline) -> u64 {
        self.ahead.time().max(timeline.now.time())
    }

    /// Whether the run ends at that time.
    pub fn has_seen_end(&self, timeline: &Timeline) -> bool {
        self.ahead.has_ended() || timeline.now.has_ended()
    }

    /// Goes on for a moment, and returns whether there is further to go.
    pub fn explore(&mut self, timeline: &Timeline, clock: Clock<'_>) -> bool {
        let now = &timeline.now;
        if now.time() > self.ahead.time() || now.has_ended() && !self.ahead.has_ended() {
            self.ahead = now.clone();
        }
        // The user may have given input since.
        if self.ahead.state == State::Waiting {
            self.ahead.state = State::Running;
        }
        let stopwatch = Stopwatch::start(clock);
        let horizon = now.time() + RANGE;
        while self.ahead.state == State::Running && self.ahead.time() < horizon {
            let budget = FREE_RUN.min(horizon - self.ahead.time());
            timeline.move_on(&mut self.ahead, budget);
            if stopwatch.elapsed() > TICK {
                return true;
            }
        }
        false
    }
}
