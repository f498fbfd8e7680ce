//! Running a case again, to count its steps for coverage.
//!
//! Counting is much slower than native code. So a case is first run and judged as usual, and only then
//! counted. The count has the case's own limits, and may therefore be cut short.

use esorun_common::engine::Fault;
use esorun_common::{Limit, Severity};

use super::verdict::RunLength;
use crate::limits::Limits;
use crate::profile::Profile;
use crate::program::Program;
use crate::run::clock::Clock;
use crate::run::live::LiveRun;
use crate::run::state::State;

pub struct Recount {
    run: LiveRun,
    /// The steps of the run that was judged.
    steps: u64,
    has_ended_in_time: bool,
}

impl Recount {
    /// Starts to repeat the run of `program` that went as far as `run_length` within `limits`.
    pub fn start(program: Program, limits: &Limits, run_length: RunLength) -> Result<Self, Fault> {
        // A step that fails is not among the steps, so there must be room for one more.
        let steps = run_length.steps + u64::from(!run_length.has_timed_out);
        let max_steps = Some(limits.max_steps.unwrap_or(u64::MAX).min(steps));
        let run = LiveRun::start_counting(program, &Limits { max_steps, ..limits.clone() })?;
        Ok(Self { run, steps: run_length.steps, has_ended_in_time: false })
    }

    pub fn give(&mut self, bytes: &[u8], closed: bool) {
        self.run.give(bytes, closed);
    }

    /// Counts for a moment.
    pub fn advance(&mut self, clock: Clock<'_>) -> State {
        let state = self.run.advance(clock, &mut |_| {});
        self.has_ended_in_time = match &state {
            State::Running | State::Waiting => false,
            State::Finished => true,
            State::Failed(fault) => fault.severity != Severity::Limit(Limit::Time),
        };
        state
    }

    /// The profile of the program and of each module.
    pub fn profiles(&self) -> Vec<Profile> {
        let is_whole = self.has_ended_in_time && self.run.machine().steps() == self.steps;
        let mut profiles = self.run.profiles();
        profiles.iter_mut().for_each(|profile| profile.is_cut_short = !is_whole);
        profiles
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::time::Duration;

    use super::*;
    use crate::profile::coverage::Coverage;
    use crate::{Options, Source};

    /// Counts a run that was judged after `steps`, with a clock that takes this `tick` at each look.
    fn count(text: &str, steps: u64, has_timed_out: bool, tick: Duration) -> Profile {
        let program = Program::new(Source::new("a.mw", text), &Options::default()).unwrap();
        let run_length = RunLength { steps, has_timed_out };
        let mut count =
            Recount::start(program, &Limits::default().for_batch(), run_length).unwrap();
        let now = Cell::new(Duration::ZERO);
        while count.advance(&|| now.replace(now.get() + tick)) == State::Running {}
        count.profiles().remove(0)
    }

    #[test]
    fn a_count_that_runs_out_of_time_calls_nothing_missed() {
        let text = ": f ; : unused 1 ; 5000 $f 7 .";
        let program = Program::new(Source::new("a.mw", text), &Options::default()).unwrap();
        let steps = program.run(b"", &Limits::default()).steps;
        let whole = Coverage::of(&count(text, steps, false, Duration::ZERO));
        assert_eq!((whole.covered, whole.gaps.len(), whole.is_complete()), (4, 1, true));
        let cut = Coverage::of(&count(text, steps, false, Duration::from_secs(60)));
        assert_eq!((cut.covered, cut.gaps.len(), cut.is_complete()), (2, 0, false));
    }

    #[test]
    fn a_run_that_timed_out_is_counted_as_far_as_it_got() {
        let profile = count("1 2 3 4", 2, true, Duration::ZERO);
        assert_eq!((profile.steps(), profile.is_cut_short), (2, false));
    }

    #[test]
    fn a_count_that_goes_another_way_than_the_run_is_not_trusted() {
        assert!(count("1 2", 9, false, Duration::ZERO).is_cut_short);
        assert!(count("1 2 3 4", 2, false, Duration::ZERO).is_cut_short);
    }
}
