//! What each character of a source is, and what it refers to.
//!
//! A quote may be anything. One that is dropped at once is taken for a comment, one that is written
//! at once for text, and any other for code.

use std::collections::HashMap;
use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::{Description, Home, Role, Stretch, Symbol, Term, TermKind};
use esorun_stdlib::commands;

use crate::Options;
use crate::operator::{Action, QUOTE, TABLE};
use crate::parse::characters;

/// The index of the term for a quote. Those of [`TABLE`] follow it.
const QUOTE_TERM: usize = 0;

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Description {
    let mut describer = Describer { text: source.text(), ..Describer::default() };
    for (offset, character) in characters(source) {
        describer.take(offset, character);
    }
    describer.finish(options)
}

#[derive(Default)]
struct Describer<'a> {
    text: &'a str,
    stretches: Vec<Stretch>,
    /// The index in `stretches` of each `[` that is open.
    open: Vec<usize>,
    /// The quote of code that closed last.
    code: Range<usize>,
    /// The inside of the comment before that quote.
    comment: &'a str,
    /// That comment for each defined letter, by the letter's offset.
    comments: HashMap<usize, &'a str>,
    symbols: Vec<Symbol>,
}

impl<'a> Describer<'a> {
    fn take(&mut self, offset: usize, character: char) {
        let action = Action::of(character as i64);
        let role = match (character, action) {
            ('[', _) => {
                self.open.push(self.stretches.len());
                Role::Frame
            }
            (']', _) => self.open.pop().map_or(Role::Frame, |first| self.close(first, offset)),
            (_, Action::Blank) => return,
            (_, Action::Digit) => Role::Number,
            (_, Action::Letter | Action::PushItself | Action::Unknown) => Role::Text,
            _ => Role::Operator,
        };
        let term = match role {
            Role::Frame => Some(QUOTE_TERM),
            _ => TABLE.iter().position(|&(known, _)| known == action).map(|row| row + 1),
        };
        self.stretches.push(role.at_character(offset, character).referring_to(term));
    }

    /// Settles what the quote from `stretches[first]` to the `]` at `end` is, and gives that one's role.
    fn close(&mut self, first: usize, end: usize) -> Role {
        let start = self.stretches[first].range.start;
        let rest = self.text[end + 1..].trim_start();
        let whole = match (rest.chars().next(), &self.text.as_bytes()[start + 1..end]) {
            (Some('%'), _) => Role::Comment,
            (Some(','), _) => Role::Text,
            (Some(':'), [letter]) if letter.is_ascii_alphabetic() => {
                self.stretches[first + 1].role = Role::Definition;
                self.define(start, self.text.len() - rest.len());
                return Role::Frame;
            }
            _ => {
                self.code = start..end + 1;
                self.comment = self.comment_before(first);
                return Role::Frame;
            }
        };
        self.stretches.truncate(first);
        self.symbols.truncate(self.symbols.partition_point(|symbol| symbol.name.start < start));
        self.stretches.push(whole.at(start..end));
        whole
    }

    /// For the quote of one letter at `start`, and the `:` after it.
    fn define(&mut self, start: usize, colon: usize) {
        let name = start + 1..start + 2;
        self.comments.insert(name.start, std::mem::take(&mut self.comment));
        let has_body = self.text[..start].trim_end().len() == self.code.end;
        let whole = if has_body { self.code.start..colon + 1 } else { start..colon + 1 };
        self.symbols.push(Symbol { name, whole, kind: TermKind::Command });
    }

    /// A comment is three stretches: all up to its `]`, that bracket, and the `%`.
    fn comment_before(&self, index: usize) -> &'a str {
        match &self.stretches[..index] {
            [.., start, end, _] if start.role == Role::Comment && end.role == Role::Comment => {
                &self.text[start.range.start + 1..start.range.end]
            }
            _ => "",
        }
    }

    /// A letter refers to its latest definition above, or else to its first one.
    fn finish(mut self, options: &Options) -> Description {
        let mut description = Description::default();
        description.add_term(Term::of_operator(QUOTE).with_kind(TermKind::Form));
        for (_, operator) in TABLE {
            let kind = if operator.name.len() == 1 { TermKind::Command } else { TermKind::Form };
            description.add_term(Term::of_operator(operator).with_kind(kind));
        }
        let mut letters = HashMap::new();
        for library in commands::MIRTH.iter().filter(|_| options.prelude) {
            for command in library.commands {
                let term = Term::new(command.name, command.summary, Home::Library(library.name));
                letters
                    .insert(command.name, description.add_term(term.with_effect(command.effect)));
            }
        }
        for name in self.stretches.iter_mut().filter(|stretch| stretch.role == Role::Definition) {
            let letter = &self.text[name.range.clone()];
            let summary = self.comments[&name.range.start];
            let term =
                description.add_term(Term::new(letter, summary, Home::Here(name.range.clone())));
            name.term = Some(term);
            letters.entry(letter).or_insert(term);
        }
        for stretch in &mut self.stretches {
            let letter = &self.text[stretch.range.clone()];
            match (stretch.role, letters.get_mut(letter)) {
                (Role::Definition, Some(latest)) => *latest = stretch.term.unwrap_or(*latest),
                (Role::Text, Some(&mut latest)) => {
                    stretch.role = Role::Use;
                    stretch.term = Some(latest);
                }
                _ => {}
            }
        }
        Description { stretches: self.stretches, symbols: self.symbols, ..description }
    }
}
