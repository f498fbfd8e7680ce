//! A run that goes on a moment at a time, for a host that must not wait.

use std::time::Duration;

use esorun_common::engine::{Fault, Random};
use esorun_common::{Event, Io, Machine};

use super::clock::{Clock, Stopwatch};
use super::driver::{Host, drive};
use crate::limits::Limits;
use crate::profile::Profile;
use crate::profile::profiler::Profiler;
use crate::program::{DEFAULT_SEED, Program};
use crate::run::state::State;

/// The time after which a slice ends.
const TIME_SLICE: Duration = Duration::from_millis(40);

pub struct LiveRun {
    machine: Box<dyn Machine>,
    io: Io,
    /// What has been given, but not asked for. A profile needs to know whether the program asks.
    unasked: Input,
    limits: Limits,
    seed: u64,
    /// The time of all slices so far.
    time: Duration,
    profiler: Option<Profiler>,
}

#[derive(Default, PartialEq)]
struct Input {
    bytes: Vec<u8>,
    is_closed: bool,
}

impl LiveRun {
    pub fn start(program: Program, limits: &Limits) -> Result<Self, Fault> {
        let seed = program.seed().unwrap_or(DEFAULT_SEED);
        let machine = program.load(limits)?;
        Ok(Self {
            machine,
            io: limits.io(),
            unasked: Input::default(),
            limits: limits.clone(),
            seed,
            time: Duration::ZERO,
            profiler: None,
        })
    }

    /// The same, but its steps are counted for [`profiles`](Self::profiles).
    pub fn start_counting(program: Program, limits: &Limits) -> Result<Self, Fault> {
        program.check_countable()?;
        let run = Self::start(program.clone(), limits)?;
        Ok(Self { profiler: Some(Profiler::new(program, run.machine())), ..run })
    }

    /// The profile so far of the program and of each module. There is none if it is not counted.
    pub fn profiles(&self) -> Vec<Profile> {
        self.profiler.as_ref().map(|profiler| profiler.profiles(self.machine())).unwrap_or_default()
    }

    pub fn machine(&self) -> &dyn Machine {
        &*self.machine
    }

    pub fn time(&self) -> Duration {
        self.time
    }

    /// The seed that the run depends on, once it has drawn a random number.
    pub fn seed_in_use(&self) -> Option<u64> {
        let has_drawn = self.machine.random().is_some_and(|now| *now != Random::new(self.seed));
        has_drawn.then_some(self.seed)
    }

    pub fn give(&mut self, bytes: &[u8], closed: bool) {
        self.unasked.bytes.extend(bytes);
        self.unasked.is_closed |= closed;
    }

    /// Runs for one slice, and hands `show` what comes of it.
    pub fn advance(&mut self, clock: Clock<'_>, show: &mut dyn FnMut(Event<'_>)) -> State {
        let left = Limits {
            max_steps: self.limits.max_steps.map(|steps| steps - self.machine.steps()),
            timeout: self.limits.timeout.map(|timeout| timeout.saturating_sub(self.time)),
            ..self.limits.clone()
        };
        let stopwatch = Stopwatch::start(clock);
        let (input, profiler) = (&mut self.unasked, self.profiler.as_mut());
        let mut slice = TimeSlice { stopwatch, input, show, profiler, has_begun: false };
        let result = drive(&mut *self.machine, &mut self.io, &left, stopwatch, &mut slice);
        self.time += stopwatch.elapsed();
        result.err().unwrap_or(State::Finished)
    }
}

/// The host for one slice. Whenever it would have to wait, it makes the driver return with the
/// state of the run.
struct TimeSlice<'a> {
    stopwatch: Stopwatch<'a>,
    input: &'a mut Input,
    show: &'a mut dyn FnMut(Event<'_>),
    profiler: Option<&'a mut Profiler>,
    has_begun: bool,
}

impl From<Fault> for State {
    fn from(fault: Fault) -> Self {
        Self::Failed(fault)
    }
}

impl Host for TimeSlice<'_> {
    type Error = State;

    fn show(&mut self, event: Event<'_>) -> Result<(), State> {
        (self.show)(event);
        Ok(())
    }

    fn supply(&mut self, _: &dyn Machine, io: &mut Io) -> Result<(), State> {
        if *self.input == Input::default() {
            return Err(State::Waiting);
        }
        io.give(&std::mem::take(&mut self.input.bytes));
        if self.input.is_closed {
            io.close();
        }
        Ok(())
    }

    fn visit(&mut self, _: &dyn Machine) -> Result<u64, State> {
        let had_begun = std::mem::replace(&mut self.has_begun, true);
        if had_begun && self.stopwatch.elapsed() > TIME_SLICE {
            Err(State::Running)
        } else {
            Ok(u64::MAX)
        }
    }

    fn profiler(&mut self) -> Option<&mut Profiler> {
        self.profiler.as_deref_mut()
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::{Options, Source};

    #[test]
    fn a_run_depends_on_its_seed_only_if_it_draws_a_number() {
        let seed_in_use = |name: &str, text: &str| {
            let program = Program::new(Source::new(name, text), &Options::default()).unwrap();
            let mut run = LiveRun::start(program.with_seed(7), &Limits::default()).unwrap();
            assert_eq!(run.advance(&Duration::default, &mut |_| {}), State::Finished);
            run.seed_in_use()
        };
        assert_eq!([seed_in_use("a.mw", "rnd ."), seed_in_use("a.merth", "t")], [Some(7); 2]);
        assert_eq!([seed_in_use("a.mw", ": f rnd ;"), seed_in_use("a.merth", "mer")], [None; 2]);
    }

    #[test]
    fn slices_wait_for_input_and_share_the_limits() {
        let program = Program::new(Source::new("a.mrth", "^,[f][f]:f"), &Options::default());
        let limits = Limits { max_steps: Some(10_000_000), no_jit: true, ..Limits::default() };
        let mut run = LiveRun::start(program.unwrap(), &limits).unwrap();
        let now = Cell::new(Duration::ZERO);
        let clock = || now.replace(now.get() + Duration::from_secs(1));
        let mut output = Vec::new();
        let mut show = |event: Event<'_>| {
            if let Event::Output(bytes) = event {
                output.extend_from_slice(bytes);
            }
        };

        assert_eq!(run.advance(&clock, &mut show), State::Waiting);
        run.give(b"x", true);
        let states = [(); 4].map(|()| run.advance(&clock, &mut show));
        // The first of these slices only takes the input.
        assert!(
            matches!(states, [State::Running, State::Running, State::Running, State::Failed(_)]),
            "{states:?}"
        );
        assert_eq!((run.machine().steps(), output), (10_000_000, b"x".into()));
    }
}
