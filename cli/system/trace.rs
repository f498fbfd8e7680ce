//! `--trace`: one line before each step.

use std::fmt::Write;

use anyhow::{Context, Result};
use esorun_toolkit::Machine;
use esorun_toolkit::internal::text::{cut, visible};

use super::console::{self, Console};
use crate::show::layout::pad;

const STACK_WIDTH: usize = 30;
const BUFFER: usize = 8 << 10;

#[derive(Debug)]
pub struct Trace {
    lines: String,
    /// The first step that has no line yet. A step that waits or is slow is visited many times.
    next: u64,
    last: u64,
    /// Whether steps inside bundled libraries get lines.
    libraries: bool,
    /// Whether the lines go where the output does.
    joins_output: bool,
}

impl Trace {
    pub fn new(max_steps: Option<u64>, libraries: bool) -> Self {
        Self {
            lines: String::new(),
            next: 0,
            last: max_steps.unwrap_or(u64::MAX),
            libraries,
            joins_output: console::streams_are_joined(),
        }
    }

    /// Adds the line for the machine's next step, and writes the lines once there are enough.
    pub fn visit(&mut self, machine: &dyn Machine, console: &mut Console) -> Result<()> {
        self.note(machine);
        if self.lines.len() >= BUFFER { self.flush(console) } else { Ok(()) }
    }

    fn note(&mut self, machine: &dyn Machine) {
        if (self.next..self.last).contains(&machine.steps())
            && let Some(position) = machine.position()
            && (self.libraries || !machine.sources().source(position).is_bundled())
            && let Some(operation) = machine.operation()
        {
            self.next = machine.steps() + 1;
            let place = machine.sources().place(position).to_string();
            let text = visible(&cut(&operation.text, 24)).replace(' ', "␣");
            let mut line = format!("{} {}", pad(&place, 24), pad(&text, 8));
            for stack in machine.stacks(STACK_WIDTH) {
                let _ = write!(
                    line,
                    " | {}",
                    format!("{}: {}", stack.name, visible(&stack.text)).trim_end()
                );
            }
            let _ = writeln!(self.lines, "{line}");
        }
    }

    pub fn flush(&mut self, console: &mut Console) -> Result<()> {
        if self.joins_output && !self.lines.is_empty() && console.take_open_line() {
            self.lines.insert(0, '\n');
        }
        console::write_error(&std::mem::take(&mut self.lines)).context("cannot write the trace")
    }
}
