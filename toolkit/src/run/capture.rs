//! Running a program to its end, and keeping what comes of it.

use std::time::Duration;

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Event, Io, Limit, Machine, Severity, Source};

use super::clock::{Clock, Stopwatch};
use super::driver::{Host, drive};
use crate::language::Language;
use crate::limits::Limits;
use crate::options::Options;
use crate::program::Program;

/// The most notices that are kept of one run. Warnings need no such bound here, since a machine has
/// its own.
const MAX_NOTICES: usize = 1000;

/// Gives a program more input, or closes it.
pub type Supply<'a> = &'a mut dyn FnMut(&mut Io) -> Result<(), Fault>;

/// What came of a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Capture {
    /// All that the program wrote, even if it then failed.
    pub output: Vec<u8>,
    /// Why it did not start, or did not reach its end.
    pub error: Option<Box<Diagnostic>>,
    /// The warnings: one for each position, and at most 1,000.
    pub warnings: Vec<Diagnostic>,
    /// The first 1,000 other lines for standard error, such as those of Merthese's `#nikky`.
    pub notices: Vec<String>,
    /// The steps that it took.
    pub steps: u64,
    /// The time for loading and running, without waiting for input. It is zero if there was no clock.
    pub time: Duration,
    /// The most bytes of program memory that it was seen to hold.
    pub peak_memory: usize,
    #[doc(hidden)]
    pub read_input: bool,
}

/// Runs `code` in the language called `language`, on all of `input`.
///
/// Whatever goes wrong is the capture's [`error`](Capture::error), an unknown language included.
/// Diagnostics call the source `<program>`. For options or a time limit, use a [`Program`].
pub fn run(language: &str, code: &str, input: &[u8], limits: &Limits) -> Capture {
    let program = Language::named(language).and_then(|language| {
        let options = Options { language: Some(language), ..Options::default() };
        Program::new(Source::new("<program>", code), &options)
    });
    match program {
        Ok(program) => program.run(input, limits),
        Err(fault) => Capture::failed(fault),
    }
}

impl Program {
    /// Runs it on all of `input`. There is no clock here, so a [`timeout`](Limits::timeout) is refused.
    pub fn run(self, input: &[u8], limits: &Limits) -> Capture {
        if limits.timeout.is_some() {
            let refusal = Diagnostic::error("a time limit needs a clock");
            return Capture::failed(refusal.hint("use `Program::run_with_clock`"));
        }
        self.run_with_clock(input, limits, || Duration::ZERO)
    }

    /// Runs it on all of `input`, where `clock` gives the time since any fixed moment.
    pub fn run_with_clock(
        self,
        input: &[u8],
        limits: &Limits,
        clock: impl Fn() -> Duration,
    ) -> Capture {
        Capture::of(self, limits, &clock, &mut |io| {
            io.give(input);
            io.close();
            Ok(())
        })
    }
}

impl Capture {
    /// Runs `program`. Whenever it runs out of input, `supply` gives more or closes it.
    #[doc(hidden)]
    pub fn of(program: Program, limits: &Limits, clock: Clock<'_>, supply: Supply<'_>) -> Self {
        let stopwatch = Stopwatch::start(clock);
        let mut machine = match program.load(limits) {
            Ok(machine) => machine,
            Err(fault) => return Self::failed(fault),
        };
        let mut recorder =
            Recorder { capture: Self::default(), supply, clock, waited: Duration::ZERO };
        let result = drive(&mut *machine, &mut limits.io(), limits, stopwatch, &mut recorder);
        Self {
            error: result.err(),
            steps: machine.steps(),
            time: stopwatch.elapsed().saturating_sub(recorder.waited),
            peak_memory: machine.peak_memory(),
            ..recorder.capture
        }
    }

    /// A run that never started.
    #[doc(hidden)]
    pub fn failed(error: Fault) -> Self {
        Self { error: Some(error), ..Self::default() }
    }

    #[doc(hidden)]
    pub fn has_timed_out(&self) -> bool {
        self.error.as_ref().is_some_and(|error| error.severity == Severity::Limit(Limit::Time))
    }

    /// Whether the run ended because it reached a limit.
    pub fn hit_limit(&self) -> bool {
        self.error.as_ref().is_some_and(|error| matches!(error.severity, Severity::Limit(_)))
    }
}

/// A host that fills a capture.
struct Recorder<'a, 'b> {
    capture: Capture,
    supply: Supply<'a>,
    clock: Clock<'b>,
    /// The time spent in `supply`.
    waited: Duration,
}

impl Host for Recorder<'_, '_> {
    type Error = Fault;

    fn show(&mut self, event: Event<'_>) -> Result<(), Fault> {
        let Capture { output, warnings, notices, .. } = &mut self.capture;
        match event {
            Event::Output(bytes) => {
                let reserved = output.try_reserve(bytes.len());
                reserved.map_err(|error| Diagnostic::error(error.to_string()))?;
                output.extend_from_slice(bytes);
            }
            Event::Warning(warning) => warnings.push(warning.clone()),
            Event::Notice(line) if notices.len() < MAX_NOTICES => notices.push(line.into()),
            _ => {}
        }
        Ok(())
    }

    fn supply(&mut self, _: &dyn Machine, io: &mut Io) -> Result<(), Fault> {
        let stopwatch = Stopwatch::start(self.clock);
        (self.supply)(io)?;
        self.waited += stopwatch.elapsed();
        self.capture.read_input = true;
        Ok(())
    }
}
