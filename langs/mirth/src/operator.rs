//! What an integer does when it is executed.

use esorun_common::engine::{Fault, character_name};
use esorun_common::{Diagnostic, Operator};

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

pub const QUOTE: Operator = Operator::new("[…]", "-> q", "push the quote");

#[rustfmt::skip]
pub const TABLE: [(Action, Operator); 26] = {
    use Action::*;
    [
        (Digit,            Operator::new("0-9", "-> n",          "push the digit's value")),
        (Letter,           Operator::new("a-z", "-> c",          "run the letter's immediate operator, or push the letter; A-Z too")),
        (Duplicate,        Operator::new("$",   "a -> a a",      "duplicate the top value")),
        (Over,             Operator::new(">",   "a b -> a b a",  "copy the second value to the top")),
        (Drop,             Operator::new("%",   "a ->",          "drop the top value")),
        (Swap,             Operator::new("\\",  "a b -> b a",    "swap the top two values")),
        (Stack,            Operator::new("(",   "-> q",          "push the stack as a quote, top first")),
        (Unstack,          Operator::new(")",   "… q -> …",      "make the quote the stack, its first element on top")),
        (Shuffle,          Operator::new("@",   "… q -> …",      "replace the top values with those the digits name, top first")),
        (AddOrCons,        Operator::new("+",   "a b -> c",      "add; if b is a quote, put a in front of it")),
        (SubtractOrUncons, Operator::new("-",   "a b -> c",      "subtract; if b is a quote, split it into its first element and the rest")),
        (MultiplyOrConcat, Operator::new("*",   "a b -> c",      "multiply; if b is a quote, join the two quotes")),
        (Divide,           Operator::new("/",   "a b -> c",      "divide, rounding toward zero")),
        (OrOrReverse,      Operator::new("|",   "a b -> c",      "bitwise or; if b is a quote, reverse it")),
        (Less,             Operator::new("<",   "a b -> flag",   "-1 if a is less than b, else 0")),
        (Equal,            Operator::new("=",   "a b -> flag",   "-1 if the values are equal, else 0")),
        (Complement,       Operator::new("~",   "a -> b",        "flip every bit")),
        (IsQuote,          Operator::new("`",   "a -> a flag",   "-1 if the value is a quote, else 0")),
        (Do,               Operator::new("!",   "q ->",          "run the quote")),
        (Dip,              Operator::new("_",   "a q -> a",      "run the quote with a set aside")),
        (DoIf,             Operator::new("?",   "flag q ->",     "run the quote if the flag is not zero")),
        (Write,            Operator::new(",",   "a ->",          "write a character, or all the characters of a quote")),
        (WriteNumber,      Operator::new(".",   "n ->",          "write the number")),
        (Read,             Operator::new("^",   "-> c",          "read a character; -1 at the end of input")),
        (Define,           Operator::new(":",   "a n ->",        "set variable n; with [letter] for n, define an immediate operator")),
        (Fetch,            Operator::new(";",   "n -> a",        "push variable n")),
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
        let (action, operator) = TABLE[row];
        if let [symbol] = operator.name.as_bytes() {
            actions[*symbol as usize] = action;
        }
        row += 1;
    }
    actions
};

/// Quotes, digits, letters and the operators.
pub fn operators() -> Vec<Operator> {
    std::iter::once(QUOTE).chain(TABLE.iter().map(|&(_, operator)| operator)).collect()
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

    pub fn summary(self) -> &'static str {
        match self {
            Self::Blank => "do nothing",
            Self::PushItself => "push the value",
            _ => TABLE
                .iter()
                .find(|&&(action, _)| action == self)
                .map_or("not an operator", |(_, operator)| operator.summary),
        }
    }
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

#[cfg(all(test, feature = "jit"))]
mod tests {
    use super::Action;

    #[test]
    fn every_integer_outside_the_active_ranges_pushes_itself() {
        let is_active = |code: &i64| Action::ACTIVE.iter().any(|range| range.contains(code));
        for code in (-1..=i64::from(u32::from(char::MAX)) + 1).filter(|code| !is_active(code)) {
            assert_eq!(Action::of(code), Action::PushItself, "{code}");
        }
    }
}
