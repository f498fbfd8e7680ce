//! `esorun run`.

mod trace;

use std::ffi::OsString;
use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use clap::CommandFactory;
use esorun_common::engine::visible;
use esorun_common::{Event, Io, Machine};

use self::trace::Trace;
use crate::Status;
use crate::commands::Cli;
use crate::commands::repl;
use crate::driver::{Host, drive};
use crate::options::dialect::Dialect;
use crate::options::limits::Limits;
use crate::show::layout;
use crate::system::console::{self, Console, Input};
use crate::system::program::{self, Program};
use crate::system::watchdog::Watchdog;

/// Characters that `--stack` shows. Quotes share their parts, so a small value can be endless text.
const STACK_WIDTH: usize = 1 << 24;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The program; `-` or a pipe for standard input
    file: Option<PathBuf>,
    /// The program, as an argument
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true, conflicts_with = "file")]
    eval: Option<OsString>,
    /// The program's input, instead of standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Show the final stack on standard error
    #[arg(long)]
    stack: bool,
    /// Show steps, time, peak memory and the seed on standard error
    #[arg(long)]
    stats: bool,
    /// Show every step on standard error
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    dialect: Dialect,
    #[command(flatten)]
    limits: Limits,
}

pub fn main(args: Args) -> Result<Status> {
    if args.file.is_none() && args.eval.is_none() && stdin().is_terminal() {
        let Args { input, dialect, limits, .. } = args;
        return match dialect.lang {
            Some(_) => repl::main(&repl::Args { file: None, input, dialect, limits }),
            None => console::print(&Cli::command().render_help().ansi().to_string())
                .map(|()| Status::Success),
        };
    }
    let started = Instant::now();
    let watchdog = args.limits.timeout.map(Watchdog::start).transpose()?;
    let program = open(&args)?;
    args.dialect.must_suit(&[program.language])?;
    let input = Input::open(args.input.as_deref())?;
    let seed = program.dialect.seed.unwrap_or_else(program::fresh_seed);
    let mut machine = program.load(&args.limits, seed)?;

    let trace = args.trace.then(|| Trace::new(args.limits.max_steps));
    let mut host = Process { console: Console::default(), input, trace, watchdog };
    let result = drive(&mut *machine, &mut args.limits.io(), &args.limits, started, &mut host);
    let (result, time) = (result.and(host.flush_trace()), started.elapsed());
    host.watchdog = None;
    if result.is_err() || args.stats || args.stack {
        host.console.end_line();
    }
    let status = result.map_or_else(|error| crate::report(&error), |()| Status::Success);
    if args.stats {
        let (steps, native) = (machine.steps(), machine.native_steps());
        let (time, peak) = (layout::time(time), layout::bytes(machine.peak_memory()));
        let native = 100 * u128::from(native) / u128::from(steps.max(1));
        console::say(&format!(
            "steps: {steps}\nnative: {native}%\ntime: {time}\npeak memory: {peak}\nseed: {seed}"
        ));
    }
    if args.stack {
        console::say(&stack_line(&*machine, STACK_WIDTH));
    }
    // The system takes memory back faster than dropping it does.
    std::mem::forget(machine);
    Ok(status)
}

fn open(args: &Args) -> Result<Program> {
    let limit = args.limits.source();
    match &args.eval {
        Some(code) => {
            let source = program::decode("<eval>", code.as_encoded_bytes().into(), limit)?;
            Program::new(source, &Dialect { typed: true, ..args.dialect.clone() })
        }
        None => Program::open(args.file.as_deref().unwrap_or(Path::new("-")), &args.dialect, limit),
    }
}

/// The main stack, as `--stack` and the REPL show it.
pub fn stack_line(machine: &dyn Machine, width: usize) -> String {
    match machine.stacks(width).first().filter(|stack| !stack.text.is_empty()) {
        Some(stack) => format!("=> {}", visible(&stack.text)),
        None => "=>".into(),
    }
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
        self.trace.as_mut().map_or(Ok(()), Trace::flush)
    }
}

impl Host for Process {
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
        self.trace.as_mut().map_or(Ok(u64::MAX), |trace| trace.note(machine).map(|()| 1))
    }
}
