//! The options of one run of a program, which `run` and `profile` share.

use std::io::{IsTerminal, stdin};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use esorun_toolkit::internal::message::stack_line;
use esorun_toolkit::internal::text;
use esorun_toolkit::{Limits, Machine, Program};

use super::{EvalArgs, ProgramArgs, check_apply_to, options_on_disk};
use crate::system::trace::Trace;
use crate::system::{console, program};

/// Characters that `--stack` shows. Quotes share their parts, so a small value can be endless text.
const STACK_WIDTH: usize = 1 << 24;

#[derive(Debug, clap::Args)]
pub struct RunArgs {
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
    pub program: ProgramArgs,
}

impl RunArgs {
    /// Whether nothing names a program, and none is piped in.
    pub fn has_no_program(&self) -> bool {
        self.file.is_none() && !self.eval.is_given() && stdin().is_terminal()
    }

    /// The program and its seed, which is a fresh one if nothing gives another.
    pub fn open(&self, limits: &Limits) -> Result<(Program, u64)> {
        let given = &self.program.arguments;
        let program =
            self.eval.open(self.file.as_deref(), options_on_disk(given), limits.source_bytes())?;
        check_apply_to(given, &[program.language()])?;
        let seed = program.seed().unwrap_or_else(program::fresh_seed);
        Ok((program.with_seed(seed), seed))
    }

    pub fn trace(&self, limits: &Limits) -> Option<Trace> {
        (self.trace || self.trace_own).then(|| Trace::new(limits.max_steps, !self.trace_own))
    }

    /// Whether [`show_summary`](Self::show_summary) has anything to show.
    pub fn wants_summary(&self) -> bool {
        self.dump_jit || self.stats || self.stack
    }

    /// Shows what was asked for about a run that has ended.
    pub fn show_summary(&self, machine: &dyn Machine, time: Duration, seed: u64) {
        if self.dump_jit {
            console::say(machine.dump_jit().trim_end());
        }
        if self.stats {
            console::say(&stats(machine, time, seed));
        }
        if self.stack {
            console::say(&stack_line(machine, STACK_WIDTH));
        }
    }
}

fn stats(machine: &dyn Machine, time: Duration, seed: u64) -> String {
    let steps = machine.steps();
    let native = 100 * u128::from(machine.native_steps()) / u128::from(steps.max(1));
    let time = text::time(time);
    let peak = text::bytes(machine.peak_memory());
    format!("steps: {steps}\nnative: {native}%\ntime: {time}\npeak memory: {peak}\nseed: {seed}")
}
