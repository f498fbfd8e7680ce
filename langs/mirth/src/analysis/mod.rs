//! What can be known about a program without running it.
//!
//! A quote may be code, text or a list, and only its use tells which. [`Analysis`] decides that
//! once, for `check`, colours, hover, renaming, breakpoints and coverage. [`path`] adds what is sure to
//! run, and [`computed`] whether the program may make code of its own.

pub mod check;
pub mod code;
pub mod computed;
pub mod path;
pub mod size;

use esorun_common::Source;
use esorun_common::engine::{Definition, SymbolKind};

use crate::Options;
use crate::lexer::{Token, tokens};
use crate::operator::{Action, OnQuote, in_prelude};

/// One source, whose brackets need not match. Offsets are those of its text.
pub struct Analysis<'a> {
    pub source: &'a Source,
    pub has_prelude: bool,
    /// Whether the prelude is loaded, and its combinators, which run quotes, are not redefined.
    has_combinators: bool,
    /// Every token but white space.
    pub elements: Vec<Element>,
    /// In the order in which they open.
    pub quotes: Vec<Quote>,
}

#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub offset: u32,
    pub token: Token,
    /// The index of the quote that holds it. For a bracket, that is the bracket's own quote.
    pub quote: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Quote {
    /// Its brackets, as indices of the elements.
    pub open: usize,
    pub close: Option<usize>,
    pub parent: Option<u32>,
    pub purpose: Purpose,
    pub contents: Contents,
}

/// What the operator after a quote does with it, provided that the two run as code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// `[…]%` and `0[…]?`.
    Comment,
    /// `[…],`
    Text,
    /// `[…]@`
    Indices,
    /// The `[f]` of `[…][f]:`.
    Name(char),
    /// The first quote of `[…][f]:`.
    Body(char),
    /// `[…]!`, `[…]_`, `[…]?`, and the same with a combinator of the prelude.
    Code,
    /// It stays on the stack, for whatever comes later.
    Value,
}

/// What can happen to the elements of a quote, given its purpose and those of the quotes around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// They may run, in their order, and the program can do nothing else with them.
    Code,
    /// They never run.
    Inert,
    /// The program may run them, write them or take them apart.
    Unknown,
}

impl<'a> Analysis<'a> {
    pub fn of(source: &'a Source, options: &Options) -> Self {
        let (elements, quotes) = Default::default();
        let has_prelude = options.prelude;
        let mut analysis = Self { source, has_prelude, has_combinators: false, elements, quotes };
        analysis.match_brackets();
        analysis.has_combinators = has_prelude && !analysis.may_redefine_combinator();
        for index in 0..analysis.quotes.len() {
            let quote = analysis.quotes[index];
            let purpose = analysis.purpose_of(quote);
            let contents = match (analysis.contents_of(quote.parent), purpose) {
                (Contents::Code, Purpose::Code | Purpose::Body(_)) => Contents::Code,
                (Contents::Code, Purpose::Value) | (Contents::Unknown, _) => Contents::Unknown,
                (Contents::Code | Contents::Inert, _) => Contents::Inert,
            };
            analysis.quotes[index] = Quote { purpose, contents, ..quote };
        }
        analysis
    }

    fn match_brackets(&mut self) {
        let mut innermost = None;
        for (offset, token) in tokens(self.source) {
            let index = self.elements.len();
            match token {
                Token::Blank(_) => continue,
                Token::Open => {
                    let parent = innermost.replace(self.quotes.len() as u32);
                    let (purpose, contents) = (Purpose::Value, Contents::Unknown);
                    self.quotes.push(Quote { open: index, close: None, parent, purpose, contents });
                }
                Token::Close | Token::Character(_) => {}
            }
            self.elements.push(Element { offset: offset as u32, token, quote: innermost });
            if let (Token::Close, Some(closed)) = (token, innermost) {
                let quote = &mut self.quotes[closed as usize];
                quote.close = Some(index);
                innermost = quote.parent;
            }
        }
    }

    pub fn brackets_match(&self) -> bool {
        let is_stray = |element: &Element| element.token == Token::Close && element.quote.is_none();
        self.quotes.iter().all(|quote| quote.close.is_some()) && !self.elements.iter().any(is_stray)
    }

    /// Whether a quote such as `[T]` could be the name in a definition.
    fn may_redefine_combinator(&self) -> bool {
        self.quotes.iter().any(|&quote| {
            let next = quote.close.and_then(|close| self.character(close + 1));
            let is_used_up = |operator: char| match Action::of(operator as i64).on_quote() {
                OnQuote::Runs | OnQuote::Dips | OnQuote::Drops | OnQuote::Writes => true,
                OnQuote::ShufflesBy | OnQuote::DefinesBy | OnQuote::Builds | OnQuote::Other => {
                    false
                }
            };
            self.only_letter_in(quote).is_some_and(|letter| in_prelude(letter).quotes_run() > 0)
                && !next.is_some_and(is_used_up)
        })
    }

    fn purpose_of(&self, quote: Quote) -> Purpose {
        // While a quote is being typed, it should not change the look of all that follows.
        let Some(close) = quote.close else { return Purpose::Code };
        let quotes_run_by =
            |next| if self.has_combinators { in_prelude(next).quotes_run() } else { 0 };
        if let Some(second) = self.quote_opened_at(close + 1) {
            let next = second.close.and_then(|close| self.character(close + 1));
            return match (self.only_letter_in(second), next) {
                (Some(letter), Some(':')) => Purpose::Body(letter),
                (_, Some(next)) if quotes_run_by(next) > 1 => Purpose::Code,
                _ => Purpose::Value,
            };
        }
        let Some(next) = self.character(close + 1) else { return Purpose::Value };
        let previous = quote.open.checked_sub(1).and_then(|index| self.character(index));
        let action = Action::of(next as i64);
        match action.on_quote() {
            _ if action == Action::DoIf && previous == Some('0') => Purpose::Comment,
            _ if quotes_run_by(next) > 0 => Purpose::Code,
            OnQuote::Runs | OnQuote::Dips => Purpose::Code,
            OnQuote::Drops => Purpose::Comment,
            OnQuote::Writes => Purpose::Text,
            OnQuote::ShufflesBy => Purpose::Indices,
            OnQuote::DefinesBy => self.only_letter_in(quote).map_or(Purpose::Value, Purpose::Name),
            OnQuote::Builds | OnQuote::Other => Purpose::Value,
        }
    }

    /// The element at `index`, unless that is a bracket or there is none.
    fn character(&self, index: usize) -> Option<char> {
        match self.elements.get(index)?.token {
            Token::Character(character) => Some(character),
            _ => None,
        }
    }

    fn quote_opened_at(&self, index: usize) -> Option<Quote> {
        let element = self.elements.get(index).filter(|element| element.token == Token::Open)?;
        self.quote_of(element)
    }

    /// The quote that ends right before `quote`, apart from white space.
    pub fn quote_before(&self, quote: Quote) -> Option<Quote> {
        let element = &self.elements[quote.open.checked_sub(1)?];
        self.quote_of(element).filter(|_| element.token == Token::Close)
    }

    pub fn quote_of(&self, element: &Element) -> Option<Quote> {
        Some(self.quotes[element.quote? as usize])
    }

    /// The quote that `element` is in. For a bracket, that is the one around its own.
    fn holder_of(&self, element: &Element) -> Option<u32> {
        match element.token {
            Token::Character(_) => element.quote,
            _ => self.quote_of(element)?.parent,
        }
    }

    fn only_letter_in(&self, quote: Quote) -> Option<char> {
        let letter = self.character(quote.open + 1).filter(char::is_ascii_alphabetic)?;
        (self.offset(quote.close?) == self.offset(quote.open) + 2).then_some(letter)
    }

    /// Where the element at `index` starts.
    pub fn offset(&self, index: usize) -> usize {
        self.elements[index].offset as usize
    }

    /// The program itself, which is no quote of the source, is code.
    pub fn contents_of(&self, quote: Option<u32>) -> Contents {
        quote.map_or(Contents::Code, |quote| self.quotes[quote as usize].contents)
    }

    /// Each `[f]:` that could run, with its letter.
    pub fn names(&self) -> impl Iterator<Item = (Quote, char)> {
        self.quotes.iter().filter_map(|&quote| match quote.purpose {
            Purpose::Name(letter) if self.contents_of(quote.parent) != Contents::Inert => {
                Some((quote, letter))
            }
            _ => None,
        })
    }

    /// The definition whose name is this quote, which is one of the [`names`](Self::names).
    pub fn definition_with(&self, name: Quote) -> Definition {
        let first = self.quote_before(name).unwrap_or(name);
        Definition {
            name: self.offset(name.open + 1)..self.offset(name.open + 2),
            whole: self.offset(first.open)..self.offset(name.open + 3) + 1,
            kind: SymbolKind::Command,
        }
    }

    /// Each character that could run.
    pub fn live_characters(&self) -> impl Iterator<Item = (&Element, char)> {
        self.elements.iter().filter_map(|element| match element.token {
            Token::Character(character) if self.contents_of(element.quote) != Contents::Inert => {
                Some((element, character))
            }
            _ => None,
        })
    }

    /// Whether the character at `offset` can ever be a step. A `]` never is.
    pub fn can_be_step(&self, offset: usize, with_top_level: bool) -> bool {
        let before = self.elements.partition_point(|element| element.offset as usize <= offset);
        let last = before.checked_sub(1).map(|index| &self.elements[index]);
        let holder = match last.map(|last| (last, last.token, last.offset as usize == offset)) {
            None => None,
            Some((_, Token::Close, true)) => return false,
            Some((bracket, Token::Open, true) | (bracket, Token::Close, false)) => {
                self.holder_of(bracket)
            }
            Some((element, ..)) => element.quote,
        };
        (self.source.start()..self.source.text().len()).contains(&offset)
            && (with_top_level || holder.is_some())
            && self.contents_of(holder) != Contents::Inert
    }
}

/// A set of ASCII characters.
#[derive(Clone, Copy, Debug, Default)]
pub struct Letters(u128);

impl Letters {
    pub fn contains(self, character: char) -> bool {
        character.is_ascii() && self.0 & 1 << character as u32 != 0
    }
}

impl FromIterator<char> for Letters {
    fn from_iter<I: IntoIterator<Item = char>>(characters: I) -> Self {
        let ascii = characters.into_iter().filter(char::is_ascii);
        Self(ascii.fold(0, |set, character| set | 1 << character as u32))
    }
}
