//! `esorun profile`. The toolkit counts, and draws the picture; [`text`] and [`json`] are here,
//! and the [`prompt`] for input.

mod json;
mod prompt;
mod text;

use std::fmt;
use std::io::{IsTerminal, stdin};
use std::time::Duration;

use anyhow::{Result, bail};
use esorun_toolkit::internal::profile::{Profiler, picture};
use esorun_toolkit::internal::run::{Host, Stopwatch, drive};
use esorun_toolkit::{Event, Io, Machine};

use self::prompt::Prompt;
use crate::options::{RunArgs, input_file};
use crate::system::clock;
use crate::system::console::{self, Console};
use crate::system::input::{BackgroundInput, Input};
use crate::system::status::{Status, as_error, report};
use crate::system::termination::Termination;
use crate::system::trace::Trace;
use crate::system::watchdog::Watchdog;

/// How long a profile may take to be written once `--timeout` has ended the run.
const TIME_TO_WRITE: Duration = Duration::from_millis(800);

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
    let deadline = limits.timeout.map(|timeout| timeout.saturating_add(TIME_TO_WRITE));
    let watchdog = deadline.map(Watchdog::start).transpose()?;
    let (program, seed) = run.open(&limits)?;
    program.check_countable().map_err(as_error)?;
    let input_file = input_file(&run.input).filter(|&path| path != "-");
    let input = BackgroundInput::new(Input::open(input_file)?)?;
    let mut machine = program.clone().load(&limits)?;

    let profiler = Profiler::new(program, &*machine);
    let mut host = Counting {
        profiler: if libraries { profiler.with_libraries() } else { profiler },
        console: Console::default(),
        input,
        prompt: Prompt::new(input_file.is_none() && stdin().is_terminal()),
        trace: run.trace(&limits),
        termination: Termination::hold_back()?,
    };
    let result = drive(&mut *machine, &mut limits.io(), &limits, stopwatch, &mut host);
    let result = result.and(host.flush_trace());
    let time = stopwatch.elapsed();

    let (profiler, machine) = (&host.profiler, &*machine);
    watchdog.iter().for_each(|watchdog| watchdog.follow(machine));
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
    host.termination.proceed();
    printed.map(|()| status)
}

/// What ends a run at a signal.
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
    prompt: Prompt,
    trace: Option<Trace>,
    termination: Termination,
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
            Event::Output(bytes) => {
                self.prompt.keep(bytes);
                Ok(())
            }
            _ => self.flush_trace().and_then(|()| self.console.show(event)),
        }
    }

    fn supply(&mut self, _: &dyn Machine, io: &mut Io) -> Result<()> {
        self.flush_trace()?;
        self.input.supply(io)?;
        self.prompt.update(self.input.is_waiting());
        Ok(())
    }

    fn visit(&mut self, machine: &dyn Machine) -> Result<u64> {
        if self.termination.is_requested() {
            bail!(Interrupted);
        }
        let Some(trace) = &mut self.trace else { return Ok(u64::MAX) };
        trace.visit(machine, &mut self.console).map(|()| 1)
    }

    fn profiler(&mut self) -> Option<&mut Profiler> {
        Some(&mut self.profiler)
    }
}
