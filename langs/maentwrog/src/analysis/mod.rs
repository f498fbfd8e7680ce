//! What can be known about a program without running it.
//!
//! [`Analysis`] says which text is read, which definitions take effect, and what a name means.
//! `check`, colours, hover, renaming, breakpoints and coverage all ask it.

mod breakpoint;
pub mod check;
pub mod code;
pub mod effect;
mod order;

use std::collections::HashMap;

use esorun_common::engine::Fault;
use esorun_common::{Place, Source, Span};

use self::order::{Order, Progress};
use crate::Options;
use crate::builtin::{Nature, TABLE};
use crate::lexer::{Lexer, Token, Word};
use crate::reader::{Item, WordDefinition, items, prelude_names};

/// One source. Its spans are offsets in the source's text.
pub struct Analysis<'a> {
    source: &'a Source,
    classic: bool,
    /// What a run reads, in order.
    pub items: Vec<Item<'a>>,
    /// What follows those.
    pub rest: Rest<'a>,
    /// The definition that each word gets, as an index of `items`. A predefined word has `None`.
    pub words: HashMap<&'a str, Option<usize>>,
    /// The first `*name` of each variable. The prelude's variables have `None`.
    pub variables: HashMap<&'a str, Option<Span>>,
    pub order: Order<'a>,
}

pub enum Rest<'a> {
    Nothing,
    /// The text from this offset on is never read, because `bye` runs first.
    NeverRead(usize),
    /// A `:` or `rem` may run from a body or behind a prefix. It would read some of these items,
    /// so they may not be what they seem.
    Unknown(Vec<Item<'a>>),
}

impl<'a> Analysis<'a> {
    pub fn of(source: &'a Source, options: &Options) -> Self {
        let (words, variables) = if options.prelude { prelude_names() } else { Default::default() };
        let words = TABLE.iter().map(|(.., operator)| operator.name).chain(words);
        let mut analysis = Self {
            source,
            classic: options.classic,
            items: Vec::new(),
            rest: Rest::Nothing,
            words: words.map(|name| (name, None)).collect(),
            variables: variables.iter().map(|&name| (name, None)).collect(),
            order: Order::new(&variables, options.classic),
        };
        let mut unread = items(Lexer::of_program(source, 0, options.classic));
        while let Some(item) = unread.next() {
            analysis.read(item);
            analysis.rest = match analysis.order.progress {
                Progress::GoesOn | Progress::MayHaveEnded => continue,
                Progress::Ended => unread
                    .next()
                    .map_or(Rest::Nothing, |next| Rest::NeverRead(next.start().range().start)),
                Progress::Unknown => Rest::Unknown(unread.collect()),
            };
            break;
        }
        analysis
    }

    /// Does with `item` what a run does, as far as that can be known.
    fn read(&mut self, item: Item<'a>) {
        let index = self.items.len();
        self.items.push(item);
        let code = match &self.items[index] {
            Item::Code(word) => std::slice::from_ref(word),
            Item::Definition(_, Some(definition)) => {
                let WordDefinition { name, body, nested, end, .. } = &**definition;
                if nested.is_some() || end.is_none() || self.words.contains_key(name.text) {
                    return;
                }
                self.words.insert(name.text, Some(index));
                body
            }
            _ => return,
        };
        for word in code {
            if let Token::Declare(name) = word.token {
                self.variables.entry(name).or_insert(Some(word.span));
            }
        }
        self.order.follow_last(&self.items, &self.words);
    }

    /// Whether `definition` is the one that its name gets.
    pub fn takes_effect(&self, definition: &WordDefinition<'_>) -> bool {
        let chosen = self.definition_of(definition.name.text);
        chosen.is_some_and(|chosen| chosen.name.span == definition.name.span)
    }

    /// The program's own definition of the word `name`.
    pub fn definition_of(&self, name: &str) -> Option<&WordDefinition<'a>> {
        self.items[(*self.words.get(name)?)?].definition()
    }

    /// Every word that could run: those at the top level, and those in bodies that take effect.
    pub fn code(&self) -> impl Iterator<Item = &Word<'a>> {
        self.items.iter().flat_map(|item| match item {
            Item::Code(word) => std::slice::from_ref(word),
            Item::Definition(_, Some(definition)) if self.takes_effect(definition) => {
                &definition.body
            }
            _ => &[],
        })
    }

    /// The first word of code that runs a predefined word of one of these `natures`, with a prefix or not.
    pub fn first_use(&self, natures: &[Nature]) -> Option<&Word<'a>> {
        let rows = TABLE.iter().filter(|(_, nature, _)| natures.contains(nature));
        let names: Vec<_> = rows.map(|(.., operator)| operator.name).collect();
        self.code().find(|word| names.contains(&word.token.target().unwrap_or(word.text)))
    }

    /// The error for a definition or a comment that reaches the end of the file.
    pub fn unended(&self) -> Option<Fault> {
        let last = self.items.last()?;
        Some(last.error()?.at(self.place(last.start())))
    }

    pub fn place(&self, span: Span) -> Place {
        Place::new(self.source, span.range())
    }

    /// Whether all that a run reads is among `items`.
    pub fn is_complete(&self) -> bool {
        !matches!(self.rest, Rest::Unknown(_))
    }
}
