//! The bookkeeping that is the same in every machine.

use std::collections::HashSet;
use std::rc::Rc;

use crate::diagnostic::blame;
use crate::engine::{Fault, Memory, Run};
use crate::io::Note;
use crate::{Diagnostic, Io, Limit, Machine, Outcome, Settings, Severity, Source, Sources, Span};

/// The most warnings that are shown for one program.
const MAX_WARNINGS: usize = 1000;
/// The most bytes of source. Decoding can make a source three times as long, and an offset into it
/// must fit 32 bits.
const MAX_SOURCE: usize = 1 << 30;

/// Sources, memory, counts and warnings.
#[derive(Clone, Debug)]
pub struct Core {
    pub sources: Sources,
    pub memory: Memory,
    pub native_steps: u64,
    /// Whether the program has asked to leave.
    pub exited: bool,
    /// As in [`Settings`].
    pub uses_inner_loop: bool,
    /// Warnings from loading, which the next run reports.
    pub pending: Vec<Diagnostic>,
    pub(crate) steps: u64,
    strict: bool,
    source_left: usize,
    warned: HashSet<Span>,
    failure: Option<Fault>,
}

impl Core {
    pub fn new(settings: &Settings) -> Self {
        Self {
            sources: Sources::default(),
            memory: Memory::new(settings.max_memory),
            native_steps: 0,
            exited: false,
            uses_inner_loop: settings.uses_inner_loop,
            pending: Vec::new(),
            steps: 0,
            strict: settings.strict,
            source_left: settings.max_source.min(MAX_SOURCE),
            warned: HashSet::new(),
            failure: None,
        }
    }

    /// The bytes of source that may still be added.
    pub fn source_left(&self) -> usize {
        self.source_left
    }

    /// Adds `source`. Returns the offset of its first byte, and the source.
    pub fn add_source(&mut self, source: Source) -> Result<(usize, Rc<Source>), Fault> {
        if !source.bundled {
            let start = || crate::Place::start_of(source.name().into());
            let left = self.source_left.checked_sub(source.size);
            self.source_left = left.ok_or_else(|| Diagnostic::limit(Limit::Source).at(start()))?;
        }
        let source = Rc::new(source);
        let base = self.sources.add(Rc::clone(&source));
        if let Some(offset) = source.stray_byte() {
            let warning = Diagnostic::warning("this file is not UTF-8; it is read as Windows-1252")
                .hint("save it as UTF-8 to be sure of its characters");
            self.warn_on_load(warning, self.sources.character(base + offset));
        }
        Ok((base, source))
    }

    pub fn warn_on_load(&mut self, warning: Fault, span: Span) {
        self.pending.push(*warning.at(self.sources.place(span)));
    }

    fn report(&self, run: &mut Run<'_>, mut warning: Fault) -> Result<(), Fault> {
        if self.strict {
            warning.severity = Severity::Error;
            return Err(warning);
        }
        run.io.note(Note::Warning(warning));
        Ok(())
    }
}

/// One of esorun's own libraries, as a source.
pub fn bundled(file: &str, text: &str) -> Source {
    let mut source = Source::new(format!("<{file}>"), text);
    source.bundled = true;
    source
}

/// Writes the methods of [`Machine`] that are the same in every language: `run`, `run_traced`, `fork`,
/// `core` and `core_mut`. The machine must be `Clone`, and have a field `core` and a method
/// `advance(run, tracer)`. If `run` is to use something else, give that, as for [`drive`].
#[doc(hidden)]
#[macro_export]
macro_rules! common_machine_methods {
    () => {
        $crate::common_machine_methods!(|machine, run| {
            machine.advance(run, &mut $crate::engine::Untraced)
        });
    };
    ($advance:expr) => {
        fn run(&mut self, io: &mut $crate::Io, budget: u64) -> $crate::Outcome {
            $crate::engine::drive(self, io, budget, $advance)
        }

        fn run_traced(
            &mut self,
            io: &mut $crate::Io,
            budget: u64,
            trace: &mut $crate::engine::Trace,
        ) -> $crate::Outcome {
            trace.clear();
            $crate::engine::drive(self, io, budget, |machine, run| machine.advance(run, trace))
        }

        fn fork(&self) -> Box<dyn $crate::Machine> {
            Box::new(self.clone())
        }

        fn core(&self) -> &$crate::engine::Core {
            &self.core
        }

        fn core_mut(&mut self) -> &mut $crate::engine::Core {
            &mut self.core
        }
    };
}

/// Implements [`Machine::run`] around a language's own loop.
pub fn drive<M: Machine>(
    machine: &mut M,
    io: &mut Io,
    budget: u64,
    advance: impl FnOnce(&mut M, &mut Run<'_>) -> Result<Outcome, Fault>,
) -> Outcome {
    let core = machine.core_mut();
    if let Some(failure) = &core.failure {
        return Outcome::Failed(failure.clone());
    }
    let mut run = Run::new(io, budget);
    let mut pending = std::mem::take(&mut core.pending).into_iter();
    let reported = pending.try_for_each(|warning| core.report(&mut run, Box::new(warning)));
    let outcome = reported.and_then(|()| advance(machine, &mut run));
    machine.core_mut().steps += run.steps();
    outcome.unwrap_or_else(|fault| {
        let fault = fault.within(machine);
        machine.core_mut().failure = Some(fault.clone());
        Outcome::Failed(fault)
    })
}

/// Warns at the machine's position, unless it has warned there before.
#[cold]
pub fn warn<M: Machine>(
    machine: &mut M,
    run: &mut Run<'_>,
    warning: impl FnOnce(&M) -> Fault,
) -> Result<(), Fault> {
    let Some(position) = machine.position() else { return Ok(()) };
    let blamed = blame(machine, position);
    let warned = &mut machine.core_mut().warned;
    if warned.len() > MAX_WARNINGS || !warned.insert(blamed) {
        return Ok(());
    }
    if warned.len() > MAX_WARNINGS {
        run.notice(format!("warning: only the first {MAX_WARNINGS} warnings are shown"));
        return Ok(());
    }
    // Making a suggestion and listing the calls are slow, so the run pauses after this step.
    run.stop();
    let warning = warning(machine);
    let warning = if machine.core().strict { warning } else { warning.within(machine) };
    machine.core().report(run, warning)
}
