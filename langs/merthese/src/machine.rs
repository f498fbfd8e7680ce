//! Loading a program, and showing its state.

use std::rc::Rc;

use esorun_common::engine::{
    Core, Fault, Random, TracedCall, TracedStep, bundled, common_machine_methods,
};
use esorun_common::{Call, Diagnostic, Machine, Operation, Settings, Source, Span, View};

use crate::analysis::Analysis;
use crate::directive::{Directive, directives};
use crate::module::Modules;
use crate::operator::{DIRECTIVES, Op};
use crate::options::Options;

/// Loads a program. A faulty directive shows when it is reached.
pub fn load(
    source: Source,
    options: &Options,
    settings: &Settings,
) -> Result<Box<dyn Machine>, Box<Diagnostic>> {
    let mut core = Core::new(settings);
    let (base, nothing) = core.add_source(bundled("start", ""))?;
    let mut machine = Merthese {
        core,
        modules: options.modules()?,
        code: Code { source: Rc::clone(&nothing), base, next: 0, end: 0 },
        sources: vec![(base, nothing)],
        directive: None,
        tasks: Vec::new(),
        calls: Vec::new(),
        accumulator: 0,
        random: Random::new(settings.seed),
        options: options.clone(),
    };
    machine.feed(source)?;
    Ok(Box::new(machine))
}

/// The code that is running: the program up to its next directive, or the text of a `run`.
#[derive(Clone, Debug)]
pub struct Code {
    pub source: Rc<Source>,
    pub base: usize,
    /// Offsets within the source's text.
    pub next: usize,
    pub end: usize,
}

impl Code {
    pub fn rest(&self) -> &str {
        &self.source.text()[self.next..self.end]
    }

    pub fn take(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.next += character.len_utf8())
    }
}

/// Work that comes before the next character of the running code. `at` is the source offset of the
/// operator or directive that caused it.
#[derive(Clone, Copy, Debug)]
pub enum Task {
    /// The remaining turns of a `y`, each of which reads from `start`.
    Turns { left: u32, start: u32 },
    /// A character of a line that `#nikky` made up.
    Character { at: u32, character: char },
    /// A `chain` module's operator.
    Chained { at: u32, op: Op },
    /// The code to go back to when the running code ends.
    Return(Span),
}

#[derive(Clone, Debug)]
pub struct Merthese {
    pub core: Core,
    pub modules: Modules,
    pub code: Code,
    /// The offset of each source's first byte, and the source. All are kept, because at a prompt a
    /// module made in one entry may run in another.
    sources: Vec<(usize, Rc<Source>)>,
    /// The next directive of the program. The running top-level code ends there.
    pub directive: Option<Directive>,
    /// What to do before reading on; the last one first.
    pub tasks: Vec<Task>,
    /// The source offset of each operator whose `run` is in progress.
    pub calls: Vec<u32>,
    pub accumulator: i64,
    pub random: Random,
    options: Options,
}

impl Merthese {
    /// Makes `span` the running code.
    pub fn enter(&mut self, span: Span) {
        let later = self.sources.partition_point(|(base, _)| *base <= span.range().start);
        let (base, source) = self.sources[later - 1].clone();
        self.code =
            Code { source, base, next: span.range().start - base, end: span.range().end - base };
    }

    /// Goes on with the program from the line that starts at `from`, up to the next directive.
    pub fn resume_program(&mut self, from: usize) {
        let source = &self.code.source;
        self.directive = self.options.imdb.then(|| directives(source, from).next()).flatten();
        self.code.end = self.directive.as_ref().map_or(source.text().len(), |next| next.line.start);
        self.code.next = from;
    }

    pub fn traced_step(&self) -> TracedStep {
        let directive = || self.directive.as_ref().map(|it| it.span(self.code.base).range().start);
        let offset = self.upcoming().map(|(offset, _)| offset).or_else(directive);
        TracedStep::new(offset.unwrap_or_default(), self.depth())
    }

    /// The call that `op`, an operator of the program's own modules, has just made. `at` is the offset
    /// of its `character`, which a chained operator lacks. A `print` is a call that ends at once.
    pub fn traced_call(&self, op: Op, at: u32, character: Option<char>) -> TracedCall {
        let sources = &self.core.sources;
        let name =
            character.or_else(|| sources.text(sources.character(at as usize)).chars().next());
        let (start, depth) = match op {
            Op::Print(text) => (text.range().start, self.depth() + 1),
            Op::Run(code) => (code.range().start, self.depth()),
            _ => (0, self.depth()),
        };
        TracedCall::new(name.unwrap_or_default().into(), start, depth)
    }

    /// The source offset and the character of the next step, unless that is a directive.
    fn upcoming(&self) -> Option<(usize, Option<char>)> {
        let in_code =
            |next: usize| (self.code.base + next, self.code.source.text()[next..].chars().next());
        match self.tasks.last() {
            Some(&Task::Turns { start, .. }) => Some(in_code(start as usize)),
            Some(&Task::Character { at, character }) => Some((at as usize, Some(character))),
            Some(&Task::Chained { at, .. }) => Some((at as usize, None)),
            _ => (self.code.next < self.code.end).then(|| in_code(self.code.next)),
        }
    }
}

impl Machine for Merthese {
    common_machine_methods!();

    fn feed(&mut self, source: Source) -> Result<(), Fault> {
        let (base, source) = self.core.add_source(source)?;
        if !self.options.imdb
            && let Some(first) = directives(&source, source.start()).next()
        {
            self.core.warn_on_load(first.disabled_warning(), first.span(base));
        }
        self.drop_tasks();
        self.sources.push((base, Rc::clone(&source)));
        self.enter(Span::new(base, 0));
        self.resume_program(source.start());
        self.skip_to_next_step();
        Ok(())
    }

    fn position(&self) -> Option<Span> {
        match self.upcoming() {
            Some((offset, _)) => Some(self.core.sources.character(offset)),
            None => self.directive.as_ref().map(|directive| directive.span(self.code.base)),
        }
    }

    fn operation(&self) -> Option<Operation> {
        let text = self.core.sources.text(self.position()?);
        Some(match (self.upcoming(), self.tasks.last()) {
            (_, Some(Task::Chained { op, .. })) => Operation::new(text, op.summary()),
            (Some((_, Some(character))), _) => {
                let picks = self.modules.choices.get(&character).map(|choices| &choices.picks[..]);
                let summaries: Vec<_> =
                    picks.unwrap_or_default().iter().take(4).map(|op| op.summary()).collect();
                Operation::new(
                    character,
                    match summaries.len() {
                        0 if picks.is_some() => "run the chained operators".into(),
                        0 => "do nothing".into(),
                        1 => summaries.concat(),
                        _ => format!("at random: {}", summaries.join("; or ")),
                    },
                )
            }
            _ => Operation::new(text, self.directive.as_ref()?.summary),
        })
    }

    fn depth(&self) -> usize {
        self.calls.len()
    }

    fn call(&self, index: usize) -> Option<Call> {
        let span = self.core.sources.character(*self.calls.iter().nth_back(index)? as usize);
        Some(Call::new(self.core.sources.text(span), span))
    }

    fn stacks(&self, _width: usize) -> Vec<View> {
        vec![View::new("accumulator", self.accumulator.to_string())]
    }

    fn random(&self) -> Option<&Random> {
        Some(&self.random)
    }

    fn variables(&self, count: usize, width: usize) -> Vec<View> {
        let loaded: Vec<_> = self.modules.loaded().take(width).collect();
        let turns = self.tasks.iter().rev().take(count).filter_map(|task| match task {
            Task::Turns { left, .. } => Some(View::new("turns left", left.to_string())),
            _ => None,
        });
        std::iter::once(View::new("modules", loaded.join(" "))).chain(turns).take(count).collect()
    }

    fn vocabulary(&self) -> Vec<String> {
        DIRECTIVES
            .iter()
            .map(|(_, operator)| operator.name)
            .chain(self.modules.names())
            .map(Into::into)
            .collect()
    }

    fn breakpoint_for(&self, offset: usize) -> Option<usize> {
        let (base, source) = self.core.sources.find(Span::new(offset, 0));
        let analysis = Analysis::of(source, self.options.modules().ok()?, self.options.imdb);
        analysis.can_be_step(source, offset - base).then_some(offset)
    }
}
