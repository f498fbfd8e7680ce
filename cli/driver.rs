//! The loop that runs a machine to its end, within the limits on steps and time.

use std::time::Instant;

use anyhow::Result;
use esorun_common::{Diagnostic, Event, Io, Limit, Machine, Outcome};

use crate::options::limits::Limits;

/// Steps between two visits to the host: milliseconds at most. All output is shown at each visit,
/// so a signal that kills the process loses nothing that the program had time to write.
const SLICE: u64 = 1 << 22;
/// The same, once native code is running.
const NATIVE_SLICE: u64 = 1 << 26;

/// What surrounds a running program.
pub trait Host {
    fn show(&mut self, event: Event<'_>) -> Result<()>;

    /// Gives more input, or closes it.
    fn supply(&mut self, machine: &dyn Machine, io: &mut Io) -> Result<()>;

    /// The most steps to take before the next visit.
    fn visit(&mut self, _machine: &dyn Machine) -> Result<u64> {
        Ok(u64::MAX)
    }
}

/// Runs `machine` until it ends. The time limit counts from `started`.
///
/// The program's own failure is an error that holds a [`Fault`](esorun_common::engine::Fault).
pub fn drive(
    machine: &mut dyn Machine,
    io: &mut Io,
    limits: &Limits,
    started: Instant,
    host: &mut impl Host,
) -> Result<()> {
    let last_step =
        limits.max_steps.map_or(u64::MAX, |steps| steps.saturating_add(machine.steps()));
    loop {
        let slice = if machine.native_steps() > 0 { NATIVE_SLICE } else { SLICE };
        let budget = host.visit(machine)?.min(slice).min(last_step - machine.steps());
        let outcome = machine.run(io, budget);
        let mut shown = Ok(());
        io.drain(|event| {
            if shown.is_ok() {
                shown = host.show(event);
            }
        });
        shown?;
        let reached = match outcome {
            Outcome::Finished => return Ok(()),
            Outcome::Failed(fault) => return Err(fault.into()),
            _ if machine.steps() == last_step => Limit::Steps,
            _ if limits.timeout.is_some_and(|timeout| started.elapsed() >= timeout) => Limit::Time,
            Outcome::NeedsInput => {
                host.supply(machine, io)?;
                continue;
            }
            _ => continue,
        };
        return Err(Diagnostic::limit(reached).within(machine).into());
    }
}
