//! `esorun run`.

use anyhow::Result;
use esorun_toolkit::internal::run::{Host, Stopwatch, drive};
use esorun_toolkit::{Event, Io, Machine};

use crate::options::{RunArgs, input_file};
use crate::system::clock;
use crate::system::console::Console;
use crate::system::input::Input;
use crate::system::status::{Status, report};
use crate::system::trace::Trace;
use crate::system::watchdog::Watchdog;

pub fn main(args: &RunArgs) -> Result<Status> {
    let stopwatch = Stopwatch::start(&clock::now);
    let limits = args.program.arguments.limits();
    let watchdog = limits.timeout.map(Watchdog::start).transpose()?;
    let (program, seed) = args.open(&limits)?;
    let input = Input::open(input_file(&args.input))?;
    let mut machine = program.load(&limits)?;

    let trace = args.trace(&limits);
    let mut host = Process { console: Console::default(), input, trace, watchdog };
    let result = drive(&mut *machine, &mut limits.io(), &limits, stopwatch, &mut host);
    let result = result.and(host.flush_trace());
    let time = stopwatch.elapsed();
    host.watchdog = None;
    if result.is_err() || args.wants_summary() {
        host.console.end_line();
    }
    let status = result.map_or_else(|error| report(&error), |()| Status::Success);
    args.show_summary(&*machine, time, seed);
    // The system takes memory back faster than dropping it does.
    std::mem::forget(machine);
    Ok(status)
}

/// A program that has the standard streams to itself.
struct Process {
    console: Console,
    input: Input,
    trace: Option<Trace>,
    watchdog: Option<Watchdog>,
}

impl Process {
    fn flush_trace(&mut self) -> Result<()> {
        self.trace.as_mut().map_or(Ok(()), |trace| trace.flush(&mut self.console))
    }
}

impl Host for Process {
    type Error = anyhow::Error;

    fn show(&mut self, event: Event<'_>) -> Result<()> {
        self.flush_trace()?;
        self.console.show(event)
    }

    fn supply(&mut self, machine: &dyn Machine, io: &mut Io) -> Result<()> {
        self.flush_trace()?;
        self.watchdog.iter().for_each(|watchdog| watchdog.follow(machine));
        self.input.supply(io)
    }

    fn visit(&mut self, machine: &dyn Machine) -> Result<u64> {
        self.watchdog.iter().for_each(|watchdog| watchdog.follow(machine));
        let Some(trace) = &mut self.trace else { return Ok(u64::MAX) };
        trace.visit(machine, &mut self.console).map(|()| 1)
    }
}
