//! `esorun run`.

mod trace;

use std::io::{IsTerminal, stdin};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use esorun_toolkit::internal::message::stack_line;
use esorun_toolkit::internal::{Host, Stopwatch, drive, text};
use esorun_toolkit::{Event, Io, Machine};

use self::trace::Trace;
use crate::options::{DialectArgs, EvalArgs, LimitArgs, input_file};
use crate::system::console::{self, Console};
use crate::system::input::Input;
use crate::system::status::{Status, report};
use crate::system::watchdog::Watchdog;
use crate::system::{clock, program};

/// Characters that `--stack` shows. Quotes share their parts, so a small value can be endless text.
const STACK_WIDTH: usize = 1 << 24;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The program; `-` or a pipe for standard input
    pub file: Option<PathBuf>,
    #[command(flatten)]
    eval: EvalArgs,
    /// The program's input, instead of standard input
    #[arg(long, value_name = "FILE")]
    pub input: Vec<PathBuf>,
    /// Show the final stack on standard error
    #[arg(long)]
    stack: bool,
    /// Show steps, time, peak memory and the seed on standard error
    #[arg(long)]
    stats: bool,
    /// Show the compiler's blocks on standard error; the text may change in any release
    #[arg(long, hide = true)]
    dump_jit: bool,
    /// Show every step on standard error
    #[arg(long)]
    trace: bool,
    /// The same, without the steps inside bundled libraries
    #[arg(long)]
    trace_own: bool,
    #[command(flatten)]
    pub dialect: DialectArgs,
    #[command(flatten)]
    pub limits: LimitArgs,
}

impl Args {
    /// Whether nothing names a program, and none is piped in.
    pub fn has_no_program(&self) -> bool {
        self.file.is_none() && !self.eval.is_given() && stdin().is_terminal()
    }
}

pub fn main(args: &Args) -> Result<Status> {
    let stopwatch = Stopwatch::start(&clock::now);
    let limits = args.limits.limits();
    let watchdog = limits.timeout.map(Watchdog::start).transpose()?;
    let program =
        args.eval.open(args.file.as_deref(), args.dialect.options(), limits.source_bytes())?;
    args.dialect.check_applies_to(&[program.language()])?;
    let input = Input::open(input_file(&args.input))?;
    let seed = program.seed().unwrap_or_else(program::fresh_seed);
    let mut machine = program.with_seed(seed).load(&limits)?;

    let trace =
        (args.trace || args.trace_own).then(|| Trace::new(limits.max_steps, !args.trace_own));
    let mut host = Process { console: Console::default(), input, trace, watchdog };
    let result = drive(&mut *machine, &mut limits.io(), &limits, stopwatch, &mut host);
    let result = result.and(host.flush_trace());
    let time = stopwatch.elapsed();
    host.watchdog = None;
    if result.is_err() || args.dump_jit || args.stats || args.stack {
        host.console.end_line();
    }
    let status = result.map_or_else(|error| report(&error), |()| Status::Success);
    if args.dump_jit {
        console::say(machine.dump_jit().trim_end());
    }
    if args.stats {
        console::say(&stats(&*machine, time, seed));
    }
    if args.stack {
        console::say(&stack_line(&*machine, STACK_WIDTH));
    }
    // The system takes memory back faster than dropping it does.
    std::mem::forget(machine);
    Ok(status)
}

fn stats(machine: &dyn Machine, time: Duration, seed: u64) -> String {
    let steps = machine.steps();
    let native = 100 * u128::from(machine.native_steps()) / u128::from(steps.max(1));
    let time = text::time(time);
    let peak = text::bytes(machine.peak_memory());
    format!("steps: {steps}\nnative: {native}%\ntime: {time}\npeak memory: {peak}\nseed: {seed}")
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
        trace.note(machine);
        if trace.is_full() {
            trace.flush(&mut self.console)?;
        }
        Ok(1)
    }
}
