//! The operators of the standard modules, and the directives, as the manual lists them.

use esorun_common::{Operator, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Merth,
    Newline,
    Space,
    Word,
    Seek,
    WriteCharacter,
    Increment,
    Reset,
    WriteNumber,
    AddNext,
    Input,
    Nikky,
    Loop,
    Sequence,
    Punctuation,
    Rot13,
    Ashbad,
    /// From a user's module: writes this source text.
    Print(Span),
    /// From a user's module: runs this source text.
    Run(Span),
}

/// What an operator takes from the source that follows it, or from the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    /// A character of the input.
    Input,
    /// The next character, for its code.
    Number,
    /// The next character as a count, and then an operator to repeat that many times.
    CountAndOperator,
    /// The source up to and including the next `h`.
    UpToH,
}

/// Each standard module, with those that extending it loads as well.
pub const MODULES: [(&str, &[&str]); 5] = [
    ("merth", &[]),
    ("kerm", &[]),
    ("nikky", &["kerm"]),
    ("tev", &["kerm", "nikky"]),
    ("ashbad", &[]),
];

/// The effect column names the module.
#[rustfmt::skip]
pub const TABLE: &[(Op, Takes, Operator)] = {
    use Op::*;
    &[
        (Merth,          Takes::Nothing,          Operator::new("m", "merth",  "write \"merth\"")),
        (Newline,        Takes::Nothing,          Operator::new("e", "merth",  "write a newline")),
        (Space,          Takes::Nothing,          Operator::new("r", "merth",  "write a space")),
        (Word,           Takes::Nothing,          Operator::new("t", "merth",  "write 0 to 13 random letters")),
        (Seek,           Takes::UpToH,            Operator::new("h", "merth",  "go on after the next h")),
        (WriteCharacter, Takes::Nothing,          Operator::new("k", "kerm",   "write the accumulator as a character")),
        (Increment,      Takes::Nothing,          Operator::new("e", "kerm",   "add 1 to the accumulator")),
        (Reset,          Takes::Nothing,          Operator::new("r", "kerm",   "set the accumulator to 0")),
        (WriteNumber,    Takes::Nothing,          Operator::new("m", "kerm",   "write the accumulator as a number")),
        (AddNext,        Takes::Number,           Operator::new("n", "nikky",  "add the next character's code to the accumulator")),
        (Input,          Takes::Input,            Operator::new("i", "nikky",  "read a character into the accumulator; 0 at the end of input")),
        (Nikky,          Takes::Nothing,          Operator::new("k", "nikky",  "write \"nikky\"")),
        (Loop,           Takes::CountAndOperator, Operator::new("y", "nikky",  "take the next character's code as a count, and repeat the one after it")),
        (Sequence,       Takes::Nothing,          Operator::new("t", "tev",    "write 0 to 13 characters counting up from the accumulator, and maybe keep the count")),
        (Punctuation,    Takes::Nothing,          Operator::new("e", "tev",    "write one of .,;:-!?' at random")),
        (Rot13,          Takes::Nothing,          Operator::new("v", "tev",    "write the accumulator as a character, a letter in ROT13")),
        (Ashbad,         Takes::Nothing,          Operator::new("a", "ashbad", "write \"ASHBAD IZ SMRT\"")),
    ]
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DirectiveKind {
    Extend,
    Retract,
    Nikky,
    Exit,
    Create,
    End,
}

#[rustfmt::skip]
pub const DIRECTIVES: [(DirectiveKind, Operator); 6] = {
    use DirectiveKind::*;
    [
        (Extend,  Operator::new("#extend",  "--imdb", "load the named modules")),
        (Retract, Operator::new("#retract", "--imdb", "unload the named modules")),
        (Nikky,   Operator::new("#nikky",   "--imdb", "make up a line of operators and run it")),
        (Exit,    Operator::new("#exit",    "--imdb", "end the program")),
        (Create,  Operator::new("#create",  "--imdb", "define a module, up to #end")),
        (End,     Operator::new("#end",     "--imdb", "end a module")),
    ]
};

/// The operators of the standard modules, then the IMDB directives. An operator's `effect` names its
/// module.
pub fn operators() -> Vec<Operator> {
    let operators = TABLE.iter().map(|&(.., operator)| operator);
    let directives = DIRECTIVES.iter().map(|&(_, directive)| directive);
    operators.chain(directives).collect()
}

/// What the standard operators that are written as `character` take.
pub fn taken_by(character: char) -> impl Iterator<Item = Takes> {
    let rows = TABLE.iter().filter(move |(.., operator)| operator.name.starts_with(character));
    rows.map(|&(_, takes, _)| takes)
}

impl Op {
    /// An operator of a user's module has no row.
    fn row(self) -> Option<&'static (Op, Takes, Operator)> {
        TABLE.iter().find(|&&(op, ..)| op == self)
    }

    pub fn takes(self) -> Takes {
        self.row().map_or(Takes::Nothing, |&(_, takes, _)| takes)
    }

    pub fn summary(self) -> &'static str {
        match (self.row(), self) {
            (Some((.., operator)), _) => operator.summary,
            (None, Self::Print(_)) => "write the module's text",
            (None, _) => "run the module's code",
        }
    }
}

impl Takes {
    /// Whether the character after the operator counts for its code.
    pub fn includes_number(self) -> bool {
        match self {
            Self::Number | Self::CountAndOperator => true,
            Self::Nothing | Self::Input | Self::UpToH => false,
        }
    }
}

/// The bytes of `code` up to and including its first `h`; all of them if it has none.
#[inline(always)]
pub fn seek(code: &[u8]) -> usize {
    code.iter().position(|&byte| byte == b'h').map_or(code.len(), |found| found + 1)
}

pub fn rot13(code: i64) -> i64 {
    match u8::try_from(code) {
        Ok(b'a'..=b'm' | b'A'..=b'M') => code + 13,
        Ok(b'n'..=b'z' | b'N'..=b'Z') => code - 13,
        _ => code,
    }
}
