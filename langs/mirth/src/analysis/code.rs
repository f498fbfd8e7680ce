//! Which characters coverage expects to run.

use std::ops::Range;

use super::{Analysis, Contents, Element, Letters, Purpose, Quote};
use crate::operator::Action;

impl Analysis<'_> {
    /// The characters of the top level, and of each quote that is meant to run. The `%` of a comment
    /// and the `:` of a definition are left out, since they run even if nothing else there does.
    pub fn code(&self) -> Vec<Range<usize>> {
        let is_code = self.quotes_that_are_code();
        let mut is_left_out = vec![false; self.elements.len() + 1];
        for quote in &self.quotes {
            if let (Purpose::Name(_), Some(close)) = (quote.purpose, quote.close) {
                is_left_out[close + 1] = true;
            }
            self.marks_of_comment(*quote).for_each(|index| is_left_out[index] = true);
        }
        let code = self.elements.iter().enumerate().filter_map(|(index, element)| {
            let runs = element.quote.is_none_or(|quote| is_code[quote as usize]);
            let character = self.character(index).filter(|_| runs && !is_left_out[index])?;
            Some(self.offset(index)..self.offset(index) + character.len_utf8())
        });
        code.collect()
    }

    /// If `quote` is a comment, the elements beside it that make it one: its `%`, or its `0` and `?`.
    pub(super) fn marks_of_comment(&self, quote: Quote) -> impl Iterator<Item = usize> {
        let close = quote.close.filter(|_| quote.purpose == Purpose::Comment);
        let after = close.map(|close| close + 1);
        let is_skipped = after.is_some_and(|after| self.character(after) == Some('?'));
        is_skipped.then(|| quote.open - 1).into_iter().chain(after)
    }

    /// A quote that is left on the stack may be code or text. It is taken for code if the program
    /// runs such quotes at all, and this one has no more plain letters than operators. A lone operator
    /// does not count, since `[+]` is the usual way to write that character.
    pub(super) fn quotes_that_are_code(&self) -> Vec<bool> {
        let runs_values = self.computed().runs_value.is_some();
        let defined: Letters = self.defined_letters().collect();
        let mut operators_and_letters = vec![(0, 0); self.quotes.len()];
        for (element, character) in self.live_characters() {
            let Some(quote) = element.quote else { continue };
            let (operators, letters) = &mut operators_and_letters[quote as usize];
            match Action::of(character as i64) {
                Action::Digit => {}
                _ if self.is_alone_in_quote(element) && !defined.contains(character) => {}
                Action::Letter if defined.contains(character) => *operators += 1,
                Action::Letter | Action::PushItself | Action::Unknown => *letters += 1,
                _ => *operators += 1,
            }
        }
        let quotes = self.quotes.iter().zip(operators_and_letters);
        let is_code =
            quotes.map(|(quote, (operators, letters))| match (quote.contents, quote.purpose) {
                (Contents::Code, _) => true,
                (Contents::Unknown, Purpose::Code | Purpose::Body(_)) => runs_values,
                (Contents::Unknown, Purpose::Value) => runs_values && operators >= letters.max(1),
                _ => false,
            });
        is_code.collect()
    }

    fn is_alone_in_quote(&self, element: &Element) -> bool {
        self.quote_of(element).is_some_and(|quote| quote.close == Some(quote.open + 2))
    }
}
