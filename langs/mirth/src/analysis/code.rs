//! Which characters coverage expects to run.
//!
//! Only its use tells whether a quote that is left on the stack is code. One that a run has stepped
//! into is, and one that it has only written, compared or taken apart is not. An unused one may be.

use esorun_common::Source;
use esorun_common::engine::{Code, IsCode, Observed};

use super::{Analysis, Contents, Element, Letters, Purpose, Quote};
use crate::Options;
use crate::lexer::Token;
use crate::operator::Action;

/// What a run has done with the elements of one quote.
#[derive(Clone, Copy, Default)]
struct Usage {
    has_run: bool,
    is_data: bool,
}

/// How many of a quote's characters are operators, and how many only push themselves.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub operators: usize,
    pub letters: usize,
}

/// The characters of the top level, and of each quote that is meant to run.
pub fn code(source: &Source, options: &Options, observed: &Observed<'_>) -> Code {
    let analysis = Analysis::of(source, options);
    let quotes = analysis.which_quotes_are_code(observed);
    let is_command = analysis.commands();
    let commands = (analysis.elements.iter().enumerate())
        .filter(|&(index, _)| is_command[index])
        .filter_map(|(index, element)| {
            let offset = analysis.offset(index);
            let is_code = match analysis.holder_of(element) {
                None => IsCode::Yes,
                Some(quote) if analysis.contents_of(Some(quote)) == Contents::Inert => return None,
                Some(_) if observed.is_data(offset) && !observed.has_reached(offset) => IsCode::No,
                Some(quote) => quotes[quote as usize],
            };
            Some((offset..offset + analysis.character(index).map_or(1, char::len_utf8), is_code))
        });
    let definitions = analysis.names().map(|(name, _)| analysis.definition_with(name)).collect();
    Code { source: source.clone(), commands: commands.collect(), definitions, has_words: false }
}

impl Analysis<'_> {
    /// For each element, whether it counts as a command if its quote is code.
    ///
    /// Brackets, the `%` of a comment and the `:` of a definition do not. But a quote that has nothing
    /// else counts its first `[`, or else it could not be missed.
    fn commands(&self) -> Vec<bool> {
        let is_character = |element: &Element| matches!(element.token, Token::Character(_));
        let mut is_command: Vec<_> = self.elements.iter().map(is_character).collect();
        for quote in &self.quotes {
            if let (Purpose::Name(_), Some(close)) = (quote.purpose, quote.close) {
                is_command[close + 1] = false;
            }
            self.marks_of_comment(*quote).for_each(|index| is_command[index] = false);
        }
        let mut has_command = vec![false; self.quotes.len()];
        for (element, _) in self.elements.iter().zip(&is_command).filter(|(_, it)| **it) {
            element.quote.into_iter().for_each(|quote| has_command[quote as usize] = true);
        }
        for quote in self.quotes.iter().filter(|quote| quote.purpose != Purpose::Comment) {
            if let Some(parent) = quote.parent {
                is_command[quote.open] =
                    !std::mem::replace(&mut has_command[parent as usize], true);
            }
        }
        is_command
    }

    fn which_quotes_are_code(&self, observed: &Observed<'_>) -> Vec<IsCode> {
        let runs_values = self.computed().runs_value.is_some();
        let usages = self.usages(observed);
        let mut all: Vec<IsCode> = Vec::new();
        for ((quote, usage), tally) in self.quotes.iter().zip(&usages).zip(self.tallies()) {
            let outside = quote.parent.map_or(IsCode::Yes, |parent| all[parent as usize]);
            let is_in_list = quote.parent.is_some_and(|parent| usages[parent as usize].is_data);
            // If no other run is possible, an unused quote that is mostly letters is taken for a note.
            let is_note = observed.is_only_possible_run && tally.letters > tally.operators;
            all.push(match (quote.contents, quote.purpose) {
                (Contents::Code, _) => IsCode::Yes,
                _ if usage.has_run => IsCode::Yes,
                _ if usage.is_data || !runs_values => IsCode::No,
                (_, Purpose::Code | Purpose::Body(_)) if outside != IsCode::No => outside,
                _ if is_note => IsCode::No,
                _ if is_in_list => IsCode::Presumably,
                (_, Purpose::Value) if outside != IsCode::No => IsCode::Presumably,
                _ => IsCode::No,
            });
        }
        all
    }

    fn usages(&self, observed: &Observed<'_>) -> Vec<Usage> {
        let mut usages = vec![Usage::default(); self.quotes.len()];
        let mut innermost = None;
        let mut elements = self.elements.iter().peekable();
        // White space is no element here, but a run steps on it and takes it apart all the same.
        for (offset, _) in self.source.text().char_indices() {
            let element = elements.next_if(|element| element.offset as usize == offset);
            if let Some(quote) = element.map_or(innermost, |element| self.holder_of(element)) {
                usages[quote as usize].has_run |= observed.has_reached(offset);
                usages[quote as usize].is_data |= observed.is_data(offset);
            }
            match element {
                Some(element) if element.token == Token::Close => {
                    innermost = self.holder_of(element);
                }
                Some(element) => innermost = element.quote,
                None => {}
            }
        }
        usages
    }

    /// If `quote` is a comment, the elements beside it that make it one: its `%`, or its `0` and `?`.
    pub(super) fn marks_of_comment(&self, quote: Quote) -> impl Iterator<Item = usize> {
        let close = quote.close.filter(|_| quote.purpose == Purpose::Comment);
        let after = close.map(|close| close + 1);
        let is_skipped = after.is_some_and(|after| self.character(after) == Some('?'));
        is_skipped.then(|| quote.open - 1).into_iter().chain(after)
    }

    /// One for each quote.
    pub(super) fn tallies(&self) -> Vec<Tally> {
        let defined: Letters = self.defined_letters().collect();
        let mut tallies = vec![Tally::default(); self.quotes.len()];
        for (element, character) in self.live_characters() {
            let Some(quote) = element.quote else { continue };
            let Tally { operators, letters } = &mut tallies[quote as usize];
            match Action::of(character as i64) {
                Action::Digit => {}
                Action::Letter if defined.contains(character) => *operators += 1,
                Action::Letter | Action::PushItself | Action::Unknown => *letters += 1,
                _ => *operators += 1,
            }
        }
        tallies
    }
}
