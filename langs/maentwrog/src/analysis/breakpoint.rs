//! Which step a breakpoint belongs to.

use esorun_common::Span;

use crate::lexer::{Lexer, Word};
use crate::machine::Maentwrog;
use crate::reader::{self, WordDefinition};

impl Maentwrog {
    /// The word at `offset`, or if that is the name of a definition, the first word of its body.
    /// Comments, and the `;` that ends a definition, are never steps.
    pub fn step_at(&self, offset: usize) -> Option<Span> {
        let (base, source) = self.core.sources.find(Span::new(offset, 0));
        let mut words = Lexer::of_program(source, base, self.classic);
        let is_there = |word: &Word<'_>| word.span.range().contains(&offset);
        while let Some(word) = words.next() {
            match word.text {
                // A word at the prelude's top level has already run, so it can have no breakpoint.
                _ if is_there(&word) => return (!source.is_bundled()).then_some(word.span),
                "rem" => reader::comment(&mut words).ok()?,
                ":" => {
                    let WordDefinition { name, body, .. } = reader::definition(&mut words).ok()?;
                    if let Some(step) = body.iter().find(|word| is_there(&name) || is_there(word)) {
                        return Some(step.span);
                    }
                }
                _ => {}
            }
        }
        None
    }
}
