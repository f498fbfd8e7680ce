//! Whether a program may run code that does not stand in its source as code.
//!
//! `e1+[]+!` runs the letter `f`, and `[1+]$!` runs a quote that might have been text. No search of
//! the source can see what such a program calls or defines.

use esorun_stdlib::commands;

use super::{Analysis, Contents, Letters, Purpose, Quote};
use crate::lexer::Token;
use crate::operator::{Action, Leaves, OnQuote, in_prelude};

#[derive(Clone, Copy, Debug, Default)]
pub struct Computed {
    /// The offset of the first operator that may run, or define with, a quote other than one that
    /// stands right before it.
    pub runs_value: Option<usize>,
    /// Whether a quote may get an element that is no character of the source.
    pub builds_quote: bool,
    /// Whether some quote may define a letter.
    pub defines_in_quote: bool,
}

/// What the element before has left on top of the stack.
#[derive(Clone, Copy)]
enum Top {
    Integer,
    Literal(Quote),
    Unknown,
}

impl Analysis<'_> {
    pub fn computed(&self) -> Computed {
        let may_be_operator = self.may_be_operator();
        let mut computed = Computed::default();
        let mut top = Top::Unknown;
        for element in &self.elements {
            let contents = self.contents_of(element.quote);
            let character = match (element.token, self.quote_of(element)) {
                (Token::Character(character), _) if contents != Contents::Inert => character,
                (Token::Close, Some(quote)) => {
                    top = Top::Literal(quote);
                    continue;
                }
                _ => {
                    top = Top::Unknown;
                    continue;
                }
            };
            let action = Action::of(character as i64);
            // In a quote with unknown contents, the element before proves nothing, since the program
            // may rearrange the quote before it runs.
            let takes_integer = contents == Contents::Code && matches!(top, Top::Integer);
            let (is_letter, on_quote) = (action == Action::Letter, action.on_quote());
            let leaves_integer = match action.leaves() {
                _ if is_letter => !may_be_operator.contains(character),
                Leaves::Integer => true,
                Leaves::SameKind => takes_integer,
                Leaves::Anything => false,
            };
            computed.builds_quote |= match is_letter {
                true => self.has_prelude && in_prelude(character).builds_quote(),
                false => on_quote == OnQuote::Builds && !leaves_integer,
            };
            // A quote with unknown contents can run only if some code sets `runs_value` anyway.
            if contents == Contents::Code {
                if self.runs_value(character, top) {
                    computed.runs_value.get_or_insert(element.offset as usize);
                }
                computed.defines_in_quote |=
                    on_quote == OnQuote::DefinesBy && !takes_integer && element.quote.is_some();
            }
            top = if leaves_integer { Top::Integer } else { Top::Unknown };
        }
        computed.defines_in_quote |= computed.runs_value.is_some();
        computed
    }

    fn runs_value(&self, operator: char, top: Top) -> bool {
        let follows_literal = |quote| self.quote_before(quote).is_some();
        let action = Action::of(operator as i64);
        if action == Action::Letter && self.has_prelude {
            return match (in_prelude(operator).quotes_run(), top) {
                (0, _) => false,
                (run, Top::Literal(quote)) if self.has_combinators => {
                    run > 1 && !follows_literal(quote)
                }
                _ => true,
            };
        }
        match action.on_quote() {
            OnQuote::Runs | OnQuote::Dips => !matches!(top, Top::Literal(_)),
            OnQuote::DefinesBy => match top {
                Top::Literal(name) => {
                    matches!(name.purpose, Purpose::Name(_)) && !follows_literal(name)
                }
                Top::Unknown => true,
                Top::Integer => false,
            },
            OnQuote::Drops | OnQuote::Writes | OnQuote::ShufflesBy => false,
            OnQuote::Builds | OnQuote::Other => false,
        }
    }

    /// The letters that may have a definition. The others only ever push themselves.
    fn may_be_operator(&self) -> Letters {
        let in_values = self.live_characters().filter_map(|(element, character)| {
            (self.contents_of(element.quote) == Contents::Unknown).then_some(character)
        });
        self.defined_letters().chain(in_values).collect()
    }

    /// The letters that the prelude defines, and those of each `[f]:`.
    pub fn defined_letters(&self) -> impl Iterator<Item = char> {
        let prelude = commands::MIRTH.iter().filter(|_| self.has_prelude);
        let prelude = prelude.flat_map(|library| library.commands).flat_map(|it| it.name.chars());
        self.names().map(|(_, letter)| letter).chain(prelude)
    }
}
