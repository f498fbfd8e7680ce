//! The code and the directives of a program, in the order in which a run meets them.
//!
//! Nothing can skip or repeat a directive, so this order is the same in every run.

use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::Fault;

use crate::directive::{Directive, directives};
use crate::module::Modules;
use crate::operator::DirectiveKind;

pub enum Part {
    /// The text up to the next directive.
    Code(Range<usize>),
    /// A directive, and its error. A run ends at the first of those; here the directive just has no
    /// effect, so that the rest can be looked at too.
    Directive(Directive, Option<Fault>),
}

/// Gives the parts up to the end of the source, or up to `#exit`.
pub struct Script<'a> {
    /// As the parts so far leave them.
    pub modules: Modules,
    source: &'a Source,
    imdb: bool,
    ends_at_exit: bool,
    /// Where the next part starts.
    offset: usize,
}

impl<'a> Script<'a> {
    pub fn new(source: &'a Source, modules: Modules, imdb: bool) -> Self {
        Self { modules, source, imdb, ends_at_exit: true, offset: source.start() }
    }

    /// Makes it go on to the end of the source.
    pub fn past_exit(self) -> Self {
        Self { ends_at_exit: false, ..self }
    }
}

impl Iterator for Script<'_> {
    type Item = Part;

    fn next(&mut self) -> Option<Part> {
        let (start, length) = (self.offset, self.source.text().len());
        match self.imdb.then(|| directives(self.source, start).next()).flatten() {
            Some(directive) if directive.line.start == start => {
                self.offset = match directive.kind {
                    DirectiveKind::Exit if self.ends_at_exit => length,
                    _ => directive.end(self.source),
                };
                let error = directive.apply(0, self.source, &mut self.modules).err();
                Some(Part::Directive(directive, error))
            }
            later => {
                self.offset = later.map_or(length, |directive| directive.line.start);
                (start < self.offset).then_some(Part::Code(start..self.offset))
            }
        }
    }
}
