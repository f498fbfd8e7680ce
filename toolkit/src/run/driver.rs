//! The loop that runs a machine to its end, within the limits on steps and time.

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Event, Io, Limit, Machine, Outcome};

use super::clock::Stopwatch;
use crate::limits::Limits;
use crate::profile::profiler::Profiler;

/// Steps between two visits to the host: milliseconds at most. All output is shown at each visit,
/// so a signal that kills the process loses nothing that the program had time to write.
const SLICE: u64 = 1 << 22;
/// The same, once native code is running.
const NATIVE_SLICE: u64 = 1 << 26;

/// What surrounds a running program.
pub trait Host {
    /// What ends a run early: a failure of the host's, or the program's own [`Fault`].
    type Error: From<Fault>;

    fn show(&mut self, event: Event<'_>) -> Result<(), Self::Error>;

    /// Gives more input, or closes it.
    fn supply(&mut self, machine: &dyn Machine, io: &mut Io) -> Result<(), Self::Error>;

    /// The most steps to take before the next visit.
    fn visit(&mut self, _machine: &dyn Machine) -> Result<u64, Self::Error> {
        Ok(u64::MAX)
    }

    /// The profiler that counts the steps, if there is one.
    fn profiler(&mut self) -> Option<&mut Profiler> {
        None
    }
}

/// Runs `machine` until it ends. The time limit applies to what `stopwatch` shows.
pub fn drive<H: Host>(
    machine: &mut dyn Machine,
    io: &mut Io,
    limits: &Limits,
    stopwatch: Stopwatch<'_>,
    host: &mut H,
) -> Result<(), H::Error> {
    let last_step = machine.steps().saturating_add(limits.max_steps.unwrap_or(u64::MAX));
    let is_late = || limits.timeout.is_some_and(|timeout| stopwatch.elapsed() >= timeout);
    loop {
        let slice = if machine.native_steps() > 0 { NATIVE_SLICE } else { SLICE };
        let budget = host.visit(machine)?.min(slice).min(last_step - machine.steps());
        let outcome = match host.profiler() {
            Some(profiler) => profiler.run(machine, io, budget),
            None => machine.run(io, budget),
        };
        show_all(io, host)?;
        let reached = match outcome {
            Outcome::Finished => return Ok(()),
            Outcome::Failed(fault) => return Err(fault.into()),
            _ if machine.steps() == last_step => Limit::Steps,
            _ if is_late() => Limit::Time,
            Outcome::NeedsInput => {
                host.supply(machine, io)?;
                continue;
            }
            _ => continue,
        };
        return Err(Diagnostic::limit(reached).within(machine).into());
    }
}

/// Shows what the program has produced, up to the first thing that the host cannot take.
fn show_all<H: Host>(io: &mut Io, host: &mut H) -> Result<(), H::Error> {
    let mut shown = Ok(());
    io.drain(|event| {
        if shown.is_ok() {
            shown = host.show(event);
        }
    });
    shown
}
