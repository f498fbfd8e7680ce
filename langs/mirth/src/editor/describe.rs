//! What each character of a source is, and what it refers to.
//!
//! A quote may be anything. One that is dropped at once is taken for a comment, one that is written
//! at once for text, and any other for code.

use std::collections::HashMap;
use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::{
    DefinedIn, Definition, Description, Role, SemanticToken, Symbol, SymbolKind,
};
use esorun_stdlib::commands;

use crate::Options;
use crate::lexer::{Token, next_non_blank, tokens};
use crate::operator::{Action, QUOTE, TABLE};

/// The index of the symbol for a quote. Those of [`TABLE`] follow it.
const QUOTE_SYMBOL: usize = 0;

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Description {
    let mut describer = Describer { text: source.text(), ..Describer::default() };
    for (offset, token) in tokens(source) {
        describer.take(offset, token);
    }
    describer.finish(options)
}

#[derive(Default)]
struct Describer<'a> {
    text: &'a str,
    tokens: Vec<SemanticToken>,
    /// The index in `tokens` of each `[` that is open.
    open: Vec<usize>,
    /// The quote of code that closed last.
    code: Range<usize>,
    /// The inside of the comment before that quote.
    comment: &'a str,
    /// That comment for each defined letter, by the letter's offset.
    comments: HashMap<usize, &'a str>,
    definitions: Vec<Definition>,
}

impl<'a> Describer<'a> {
    fn take(&mut self, offset: usize, token: Token) {
        let bracket = |role: Role| {
            let symbol = (role == Role::Delimiter).then_some(QUOTE_SYMBOL);
            role.at(offset..offset + 1).referring_to(symbol)
        };
        let described = match token {
            Token::Blank(_) => return,
            Token::Open => {
                self.open.push(self.tokens.len());
                bracket(Role::Delimiter)
            }
            Token::Close => {
                bracket(self.open.pop().map_or(Role::Delimiter, |first| self.close(first, offset)))
            }
            Token::Character(character) => {
                let action = Action::of(character as i64);
                let role = match action {
                    Action::Digit => Role::Number,
                    Action::Letter | Action::PushItself | Action::Unknown => Role::Text,
                    _ => Role::Operator,
                };
                let row = TABLE.iter().position(|&(known, _)| known == action);
                role.at_character(offset, character).referring_to(row.map(|row| row + 1))
            }
        };
        self.tokens.push(described);
    }

    /// Decides what the quote from `tokens[first]` to the `]` at `end` is, by what follows it. Returns
    /// the role of that `]`.
    fn close(&mut self, first: usize, end: usize) -> Role {
        let start = self.tokens[first].range.start;
        let is_one_letter = matches!(self.text.as_bytes()[start + 1..end], [letter] if letter.is_ascii_alphabetic());
        let whole = match next_non_blank(self.text, end + 1) {
            Some((_, Token::Character('%'))) => Role::Comment,
            Some((_, Token::Character(','))) => Role::Text,
            Some((colon, Token::Character(':'))) if is_one_letter => {
                self.define(first, colon);
                return Role::Delimiter;
            }
            _ => {
                self.code = start..end + 1;
                self.comment = self.comment_before(first);
                return Role::Delimiter;
            }
        };
        self.tokens.truncate(first);
        self.definitions
            .truncate(self.definitions.partition_point(|definition| definition.name.start < start));
        self.tokens.push(whole.at(start..end));
        whole
    }

    /// Records a definition. Its name is the quote of one letter that starts at `tokens[first]`.
    fn define(&mut self, first: usize, colon: usize) {
        let start = self.tokens[first].range.start;
        let name = start + 1..start + 2;
        self.tokens[first + 1].role = Role::Definition;
        self.comments.insert(name.start, std::mem::take(&mut self.comment));
        let has_body =
            self.tokens[..first].last().is_some_and(|last| last.range.end == self.code.end);
        let whole = if has_body { self.code.start..colon + 1 } else { start..colon + 1 };
        self.definitions.push(Definition { name, whole, kind: SymbolKind::Command });
    }

    /// A comment is three tokens: all up to its `]`, that bracket, and the `%`.
    fn comment_before(&self, index: usize) -> &'a str {
        match &self.tokens[..index] {
            [.., start, end, _] if start.role == Role::Comment && end.role == Role::Comment => {
                &self.text[start.range.start + 1..start.range.end]
            }
            _ => "",
        }
    }

    /// A letter refers to its latest definition above, or else to its first one.
    fn finish(mut self, options: &Options) -> Description {
        let mut description = Description::default();
        description.add_symbol(Symbol::of_operator(QUOTE).with_kind(SymbolKind::Form));
        for (_, operator) in TABLE {
            let kind =
                if operator.name.len() == 1 { SymbolKind::Command } else { SymbolKind::Form };
            description.add_symbol(Symbol::of_operator(operator).with_kind(kind));
        }
        let mut letters = HashMap::new();
        for library in commands::MIRTH.iter().filter(|_| options.prelude) {
            for command in library.commands {
                let symbol =
                    Symbol::new(command.name, command.summary, DefinedIn::Library(library.name));
                letters.insert(
                    command.name,
                    description.add_symbol(symbol.with_effect(command.effect)),
                );
            }
        }
        for name in self.tokens.iter_mut().filter(|token| token.role == Role::Definition) {
            let letter = &self.text[name.range.clone()];
            let summary = self.comments[&name.range.start];
            let symbol = description.add_symbol(Symbol::new(
                letter,
                summary,
                DefinedIn::Here(name.range.clone()),
            ));
            name.symbol = Some(symbol);
            letters.entry(letter).or_insert(symbol);
        }
        for token in &mut self.tokens {
            let letter = &self.text[token.range.clone()];
            match (token.role, letters.get_mut(letter)) {
                (Role::Definition, Some(latest)) => *latest = token.symbol.unwrap_or(*latest),
                (Role::Text, Some(&mut latest)) => {
                    token.role = Role::Use;
                    token.symbol = Some(latest);
                }
                _ => {}
            }
        }
        Description { tokens: self.tokens, definitions: self.definitions, ..description }
    }
}
