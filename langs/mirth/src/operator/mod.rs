//! What an integer does when it is executed, and what the tools must know of that.

use esorun_common::engine::{Fault, character_name};
use esorun_common::{Diagnostic, Operator};
use esorun_stdlib::commands::{self, QuoteUse};

use crate::quote::{self, Arena, Cell, Value, character};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Blank,
    Digit,
    Letter,
    PushItself,
    Unknown,
    Duplicate,
    Over,
    Drop,
    Swap,
    Stack,
    Unstack,
    Shuffle,
    AddOrCons,
    SubtractOrUncons,
    MultiplyOrConcat,
    Divide,
    OrOrReverse,
    Less,
    Equal,
    Complement,
    IsQuote,
    Do,
    Dip,
    DoIf,
    Write,
    WriteNumber,
    Read,
    Define,
    Fetch,
}

/// What an operator does with a quote. The analysis tells code from text by that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnQuote {
    /// It runs the quote on top, and does nothing after that. So it can be a tail call.
    Runs,
    /// It runs the quote on top, and has more to do afterward.
    Dips,
    Drops,
    Writes,
    ShufflesBy,
    /// The quote on top is the name of an operator.
    DefinesBy,
    /// It makes a quote with elements that were in no quote before.
    Builds,
    /// It takes no quote, or only moves, copies, tests or cuts one.
    Other,
}

/// What an operator leaves on top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaves {
    Integer,
    /// An integer if that is what was on top.
    SameKind,
    Anything,
}

pub const QUOTE: Operator = Operator::new("[…]", "-> q", "push the quote");

#[rustfmt::skip]
pub const TABLE: &[(Action, OnQuote, Leaves, Operator)] = {
    use {Action::*, Leaves::*, OnQuote::*};
    &[
        (Digit,            Other,      Integer,  Operator::new("0-9", "-> n",          "push the digit's value")),
        (Letter,           Other,      Anything, Operator::new("a-z", "-> c",          "run the letter's immediate operator, or push the letter; A-Z too")),
        (Duplicate,        Other,      SameKind, Operator::new("$",   "a -> a a",      "duplicate the top value")),
        (Over,             Other,      Anything, Operator::new(">",   "a b -> a b a",  "copy the second value to the top")),
        (Drop,             Drops,      Anything, Operator::new("%",   "a ->",          "drop the top value")),
        (Swap,             Other,      Anything, Operator::new("\\",  "a b -> b a",    "swap the top two values")),
        (Stack,            Builds,     Anything, Operator::new("(",   "-> q",          "push the stack as a quote, top first")),
        (Unstack,          Other,      Anything, Operator::new(")",   "… q -> …",      "make the quote the stack, its first element on top")),
        (Shuffle,          ShufflesBy, Anything, Operator::new("@",   "… q -> …",      "replace the top values with those the digits name, top first")),
        (AddOrCons,        Builds,     SameKind, Operator::new("+",   "a b -> c",      "add; if b is a quote, put a in front of it")),
        (SubtractOrUncons, Other,      SameKind, Operator::new("-",   "a b -> c",      "subtract; if b is a quote, split it into its first element and the rest")),
        (MultiplyOrConcat, Other,      SameKind, Operator::new("*",   "a b -> c",      "multiply; if b is a quote, join the two quotes")),
        (Divide,           Other,      Integer,  Operator::new("/",   "a b -> c",      "divide, rounding toward zero")),
        (OrOrReverse,      Other,      SameKind, Operator::new("|",   "a b -> c",      "bitwise or; if b is a quote, reverse it")),
        (Less,             Other,      Integer,  Operator::new("<",   "a b -> flag",   "-1 if a is less than b, else 0")),
        (Equal,            Other,      Integer,  Operator::new("=",   "a b -> flag",   "-1 if the values are equal, else 0")),
        (Complement,       Other,      Integer,  Operator::new("~",   "a -> b",        "flip every bit")),
        (IsQuote,          Other,      Integer,  Operator::new("`",   "a -> a flag",   "-1 if the value is a quote, else 0")),
        (Do,               Runs,       Anything, Operator::new("!",   "q ->",          "run the quote")),
        (Dip,              Dips,       Anything, Operator::new("_",   "a q -> a",      "run the quote with a set aside")),
        (DoIf,             Runs,       Anything, Operator::new("?",   "flag q ->",     "run the quote if the flag is not zero")),
        (Write,            Writes,     Anything, Operator::new(",",   "a ->",          "write a character, or all the characters of a quote")),
        (WriteNumber,      Other,      Anything, Operator::new(".",   "n ->",          "write the number")),
        (Read,             Other,      Integer,  Operator::new("^",   "-> c",          "read a character; -1 at the end of input")),
        (Define,           DefinesBy,  Anything, Operator::new(":",   "a n ->",        "set variable n; with [letter] for n, define an immediate operator")),
        (Fetch,            Other,      Anything, Operator::new(";",   "n -> a",        "push variable n")),
    ]
};

const ASCII: [Action; 128] = {
    let mut actions = [Action::PushItself; 128];
    let mut code = 0;
    while code < 128 {
        actions[code as usize] = match code {
            b'\t'..=b'\r' | b' ' => Action::Blank,
            b'0'..=b'9' => Action::Digit,
            b'a'..=b'z' | b'A'..=b'Z' => Action::Letter,
            _ if code.is_ascii_punctuation() => Action::Unknown,
            _ => Action::PushItself,
        };
        code += 1;
    }
    let mut row = 0;
    while row < TABLE.len() {
        let (action, .., operator) = TABLE[row];
        if let [symbol] = operator.name.as_bytes() {
            actions[*symbol as usize] = action;
        }
        row += 1;
    }
    actions
};

/// Quotes, digits, letters and the operators.
pub fn operators() -> Vec<Operator> {
    std::iter::once(QUOTE).chain(TABLE.iter().map(|&(.., operator)| operator)).collect()
}

impl Action {
    /// Every integer outside these ranges pushes itself. Between them they have ASCII and all of
    /// Unicode's white space.
    #[cfg(feature = "jit")]
    pub const ACTIVE: [std::ops::RangeInclusive<i64>; 4] =
        [0x09..=0xA0, 0x1680..=0x1680, 0x2000..=0x205F, 0x3000..=0x3000];

    #[inline(always)]
    pub fn of(code: i64) -> Self {
        match code {
            0..128 => ASCII[code as usize],
            _ if character(code).is_some_and(char::is_whitespace) => Self::Blank,
            _ => Self::PushItself,
        }
    }

    /// What any element does: an inner quote is pushed.
    #[inline(always)]
    pub fn of_element(element: Value) -> Self {
        if element.as_quote().is_some() { Self::PushItself } else { Self::of(element.payload) }
    }

    /// Where it stands in [`TABLE`]. Only digits, letters and the operators have a row.
    pub fn row_index(self) -> Option<usize> {
        TABLE.iter().position(|&(action, ..)| action == self)
    }

    fn row(self) -> Option<(Self, OnQuote, Leaves, Operator)> {
        self.row_index().map(|index| TABLE[index])
    }

    pub fn on_quote(self) -> OnQuote {
        self.row().map_or(OnQuote::Other, |(_, on_quote, ..)| on_quote)
    }

    pub fn leaves(self) -> Leaves {
        match self.row() {
            Some((_, _, leaves, _)) => leaves,
            None if self == Self::PushItself => Leaves::Integer,
            None => Leaves::Anything,
        }
    }

    pub fn summary(self) -> &'static str {
        match (self.row(), self) {
            (Some((.., operator)), _) => operator.summary,
            (None, Self::Blank) => "do nothing",
            (None, Self::PushItself) => "push the value",
            (None, _) => "not an operator",
        }
    }
}

/// What the prelude's operator `letter` does with quotes.
pub fn in_prelude(letter: char) -> QuoteUse {
    commands::find(commands::MIRTH, letter).map_or(QuoteUse::Ignores, |command| command.quotes)
}

impl Arena {
    /// The stack indices that a shuffle names, top first; or an element that is no index.
    pub fn indices(&self, quote: usize) -> impl Iterator<Item = Result<usize, Value>> + Clone {
        self.elements(quote).filter_map(|Cell { head, .. }| match Action::of(head.payload) {
            Action::Blank if head.kind != quote::QUOTE => None,
            Action::Digit if head.kind != quote::QUOTE => {
                Some(Ok(head.payload as usize - usize::from(b'0')))
            }
            _ => Some(Err(head)),
        })
    }
}

pub fn not_an_operator(code: i64) -> Fault {
    let symbol = char::from(code as u8);
    let hint = match symbol {
        '"' | '\'' => Some("text goes in brackets, as in `[hello],`"),
        '#' => Some("Mirth has no comments; drop a quote instead, as in `[a note]%`"),
        '[' | ']' => Some("a bracket makes a quote only in source text"),
        _ => None,
    };
    Diagnostic::error(format!("{} is not an operator", character_name(symbol)))
        .maybe_hint(hint.map(Into::into))
}

#[cfg(test)]
mod tests;
