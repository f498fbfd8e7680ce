//! What each character of a source is, and what it refers to.
//!
//! A quote that is sure to be dropped is a comment, and one that is sure to be written is text. Any
//! other is shown as code.

use std::collections::HashMap;

use esorun_common::Source;
use esorun_common::engine::{DefinedIn, Description, Role, Symbol, SymbolKind};
use esorun_stdlib::commands;

use crate::Options;
use crate::analysis::{Analysis, Contents, Element, Purpose, Quote};
use crate::lexer::Token;
use crate::operator::{Action, QUOTE, TABLE};

/// The index of the symbol for a quote. Those of [`TABLE`] follow it.
const QUOTE_SYMBOL: usize = 0;

/// Describes any text, finished or not.
pub fn describe(source: &Source, options: &Options) -> Description {
    let analysis = Analysis::of(source, options);
    let mut describer = Describer::new(&analysis);
    let mut index = 0;
    while let Some(element) = analysis.elements.get(index) {
        index = describer.element(element).unwrap_or(index) + 1;
    }
    describer.description
}

struct Describer<'a> {
    analysis: &'a Analysis<'a>,
    description: Description,
    /// The symbol of each definition, by the offset of its letter.
    defined_at: HashMap<usize, usize>,
    /// For each letter, the symbol of the prelude's definition, and that of the program's first.
    in_prelude: HashMap<char, usize>,
    first: HashMap<char, usize>,
    /// The symbol of each letter's latest definition above the element that is being described.
    latest: HashMap<char, usize>,
    /// As in the certain path. It matters only for a letter with several definitions.
    calls: HashMap<usize, Option<usize>>,
}

impl<'a> Describer<'a> {
    fn new(analysis: &'a Analysis<'a>) -> Self {
        let mut description = Description::default();
        description.add_symbol(Symbol::of_operator(QUOTE).with_kind(SymbolKind::Form));
        for &(.., operator) in TABLE {
            let kind =
                if operator.name.len() == 1 { SymbolKind::Command } else { SymbolKind::Form };
            description.add_symbol(Symbol::of_operator(operator).with_kind(kind));
        }
        let mut in_prelude = HashMap::new();
        for library in commands::MIRTH.iter().filter(|_| analysis.has_prelude) {
            for command in library.commands {
                let symbol =
                    Symbol::new(command.name, command.summary, DefinedIn::Library(library.name));
                let symbol = description.add_symbol(symbol.with_effect(command.effect));
                in_prelude.extend(command.name.chars().map(|letter| (letter, symbol)));
            }
        }
        let (defined_at, first, calls) = Default::default();
        let latest = in_prelude.clone();
        let mut describer =
            Self { analysis, description, defined_at, in_prelude, first, latest, calls };
        analysis.names().for_each(|(quote, letter)| describer.define(quote, letter));
        let is_new = |letter: &&char| !describer.in_prelude.contains_key(letter);
        if describer.defined_at.len() > describer.first.keys().filter(is_new).count() {
            describer.calls = analysis.path().calls;
        }
        describer
    }

    /// Records the definition whose name is `quote`.
    fn define(&mut self, quote: Quote, letter: char) {
        let analysis = self.analysis;
        let definition = analysis.definition_with(quote);
        let (name, body) = (definition.name.clone(), analysis.quote_before(quote));
        let summary = body.and_then(|body| self.comment_before(body)).unwrap_or_default();
        let symbol = Symbol::new(letter, summary, DefinedIn::Here(name.clone()));
        let symbol = self.description.add_symbol(symbol);
        self.defined_at.insert(name.start, symbol);
        self.first.entry(letter).or_insert(symbol);
        self.description.definitions.push(definition);
    }

    /// The inside of the `[…]%` that ends right before `quote`.
    fn comment_before(&self, quote: Quote) -> Option<&'a str> {
        let analysis = self.analysis;
        let close = quote.open.checked_sub(2)?;
        let comment = analysis.quote_of(&analysis.elements[close])?;
        let inside = || analysis.offset(comment.open) + 1..analysis.offset(close);
        (comment.close == Some(close) && comment.purpose == Purpose::Comment)
            .then(|| &analysis.source.text()[inside()])
    }

    /// Describes `element`. If that starts a comment or a text, it describes all of that, and
    /// returns the index of its `]`.
    fn element(&mut self, element: &Element) -> Option<usize> {
        let offset = element.offset as usize;
        let token = match (element.token, self.analysis.quote_of(element)) {
            (Token::Character(character), _) => {
                let (role, symbol) = self.character(element, character);
                role.at_character(offset, character).referring_to(symbol)
            }
            (_, Some(Quote { contents: Contents::Inert, purpose, close: Some(close), .. }))
                if matches!(purpose, Purpose::Comment | Purpose::Text) =>
            {
                let role = if purpose == Purpose::Text { Role::Text } else { Role::Comment };
                self.description.tokens.push(role.at(offset..self.analysis.offset(close) + 1));
                return Some(close);
            }
            _ => Role::Delimiter.at(offset..offset + 1).referring_to(Some(QUOTE_SYMBOL)),
        };
        self.description.tokens.push(token);
        None
    }

    fn character(&mut self, element: &Element, character: char) -> (Role, Option<usize>) {
        let action = Action::of(character as i64);
        if action == Action::Letter {
            if let Some(&symbol) = self.defined_at.get(&(element.offset as usize)) {
                self.latest.insert(character, symbol);
                return (Role::Definition, Some(symbol));
            }
            if let Some(symbol) = self.called_by(element, character) {
                return (Role::Use, Some(symbol));
            }
        }
        let role = match action {
            Action::Digit => Role::Number,
            Action::Letter | Action::PushItself | Action::Unknown => Role::Text,
            _ => Role::Operator,
        };
        (role, action.row_index().map(|row| row + 1))
    }

    /// The definition that `letter` is sure to call, or else its latest one above. Only a letter in
    /// a quote can run late enough to call one that stands below it.
    fn called_by(&self, element: &Element, letter: char) -> Option<usize> {
        let certain = self.calls.get(&(element.offset as usize)).and_then(|name| match name {
            Some(name) => self.defined_at.get(name),
            None => self.in_prelude.get(&letter),
        });
        let below = || element.quote.and(self.first.get(&letter));
        certain.or(self.latest.get(&letter)).or_else(below).copied()
    }
}
