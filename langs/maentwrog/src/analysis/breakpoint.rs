//! Which step a breakpoint belongs to.

use super::{Analysis, Rest};
use crate::lexer::{Lexer, Word};
use crate::reader::Item;

impl Analysis<'_> {
    /// Where the word at `offset` starts, or if that is the name of a definition, the first word of
    /// its body. Comments, the `;` that ends a definition, and what is never read or never takes
    /// effect are no steps.
    pub fn step_at(&self, offset: usize, with_top_level: bool) -> Option<usize> {
        let is_there = |word: &Word<'_>| word.span.range().contains(&offset);
        let step_in = |item: &Item<'_>| {
            if item.start().range().contains(&offset) {
                return with_top_level.then(|| item.start());
            }
            let definition = item.definition().filter(|it| self.takes_effect(it))?;
            let is_step = |word: &&Word<'_>| is_there(&definition.name) || is_there(word);
            definition.body.iter().find(is_step).map(|word| word.span)
        };
        // Where it is not known how the source is read, any word may be a step.
        let in_unknown_rest = || {
            let Rest::Unknown(items) = &self.rest else { return None };
            let start = items.first()?.start().range().start;
            Lexer::new(self.source.text(), 0, start, self.classic)
                .find(is_there)
                .map(|word| word.span)
        };
        self.items.iter().find_map(step_in).or_else(in_unknown_rest).map(|span| span.range().start)
    }
}
