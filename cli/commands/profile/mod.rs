//! `esorun profile`. The toolkit counts, and draws the picture; [`text`] and [`json`] are here.

mod json;
mod text;

use std::fmt;

use anyhow::{Context, Result, bail};
use esorun_toolkit::internal::profile::{Profiler, picture};
use esorun_toolkit::internal::{Host, Stopwatch, drive};
use esorun_toolkit::{Event, Io, Machine};

use crate::options::{RunArgs, input_file};
use crate::system::clock;
use crate::system::console::{self, Console};
use crate::system::input::{BackgroundInput, Input};
use crate::system::interrupt::Interrupt;
use crate::system::status::{Status, report};
use crate::system::trace::Trace;
use crate::system::watchdog::Watchdog;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// How to show the profile
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Show the bundled libraries, and do not count their steps for the place that called them
    #[arg(long)]
    libraries: bool,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    /// The source with its shades, and a table of calls
    #[default]
    Text,
    /// The same as a picture, with the paths through each codebox
    Svg,
    /// The count of each position
    Json,
    /// Call stacks, for flame-graph tools
    Folded,
}

pub fn main(&Args { format, libraries, ref run }: &Args) -> Result<Status> {
    if run.has_no_program() {
        bail!("name the program to profile: esorun profile FILE");
    }
    let stopwatch = Stopwatch::start(&clock::now);
    let limits = run.program.arguments.limits();
    // A watchdog would end the process without a profile, so it guards only the time before the run.
    let watchdog = limits.timeout.map(Watchdog::start).transpose()?;
    let (program, seed) = run.open(&limits)?;
    let input = BackgroundInput::new(Input::open(input_file(&run.input))?)?;
    let mut machine = program.clone().load(&limits)?;
    drop(watchdog);

    let profiler = Profiler::new(program, &*machine);
    let mut host = Counting {
        profiler: if libraries { profiler.with_libraries() } else { profiler },
        console: Console::default(),
        input,
        trace: run.trace(&limits),
        // A second signal must not be fatal, since tools such as `timeout` send two at once.
        interrupt: Interrupt::catch().context("cannot watch for Ctrl-C")?,
    };
    let result = drive(&mut *machine, &mut limits.io(), &limits, stopwatch, &mut host);
    let result = result.and(host.flush_trace());
    let time = stopwatch.elapsed();

    let (profiler, machine) = (&host.profiler, &*machine);
    let printed = console::print_verdict(&match format {
        Format::Text => text::render(&profiler.profiles(machine), console::width()),
        Format::Svg => picture(&profiler.profiles(machine)),
        Format::Json => json::render(&profiler.profiles(machine)),
        Format::Folded => profiler.folded_stacks(machine),
    });
    let status = match result {
        Err(error) if !error.is::<Interrupted>() => report(&error),
        _ => Status::Success,
    };
    run.show_summary(machine, time, seed);
    printed?;
    if host.interrupt.is_pressed() {
        Interrupt::end_process()?;
    }
    Ok(status)
}

/// What ends a run at Ctrl-C.
#[derive(Debug)]
struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the run was interrupted")
    }
}

/// A run whose steps are counted, and whose output is dropped.
struct Counting {
    profiler: Profiler,
    console: Console,
    input: BackgroundInput,
    trace: Option<Trace>,
    interrupt: Interrupt,
}

impl Counting {
    fn flush_trace(&mut self) -> Result<()> {
        self.trace.as_mut().map_or(Ok(()), |trace| trace.flush(&mut self.console))
    }
}

impl Host for Counting {
    type Error = anyhow::Error;

    fn show(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Output(_) => Ok(()),
            _ => self.flush_trace().and_then(|()| self.console.show(event)),
        }
    }

    fn supply(&mut self, _: &dyn Machine, io: &mut Io) -> Result<()> {
        self.flush_trace()?;
        self.input.supply(io)
    }

    fn visit(&mut self, machine: &dyn Machine) -> Result<u64> {
        if self.interrupt.is_pressed() {
            bail!(Interrupted);
        }
        let Some(trace) = &mut self.trace else { return Ok(u64::MAX) };
        trace.visit(machine, &mut self.console).map(|()| 1)
    }

    fn profiler(&mut self) -> Option<&mut Profiler> {
        Some(&mut self.profiler)
    }
}
