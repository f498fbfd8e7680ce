//! The predefined words.

use esorun_common::Operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    WriteByte,
    WriteNumber,
    SameTruth,
    Less,
    Greater,
    Random,
    Put,
    Get,
    Pop,
    Swap,
    Duplicate,
    Size,
    Define,
    End,
    Allocate,
    Free,
    Words,
    Variables,
    Debug,
    Comment,
    Bye,
}

/// In the order that `words` lists them.
#[rustfmt::skip]
pub const TABLE: [(Builtin, Operator); 26] = {
    use Builtin::*;
    [
        (Add,         Operator::new("+",     "a b -> a+b",  "add")),
        (Subtract,    Operator::new("-",     "a b -> a-b",  "subtract")),
        (Multiply,    Operator::new("*",     "a b -> a*b",  "multiply")),
        (Divide,      Operator::new("/",     "a b -> a/b",  "divide, rounding toward zero")),
        (Modulo,      Operator::new("mod",   "a b -> r",    "the remainder of a/b, with the sign of a")),
        (WriteByte,   Operator::new("..",    "a ->",        "write the low byte")),
        (WriteNumber, Operator::new(".",     "a ->",        "write the number and a newline")),
        (SameTruth,   Operator::new("==",    "a b -> flag", "behind a prefix only: 1 if both or neither are zero")),
        (Less,        Operator::new("<",     "a b -> flag", "1 if a is less than b, else 0")),
        (Greater,     Operator::new(">",     "a b -> flag", "1 if a is greater than b, else 0")),
        (Random,      Operator::new("rnd",   "-> n",        "push a random number from 0 to 2147483647")),
        (Put,         Operator::new("put",   "p a ->",      "store a at the address p")),
        (Get,         Operator::new("get",   "p -> a",      "load the cell at the address p")),
        (Pop,         Operator::new("pop",   "a ->",        "drop the top value")),
        (Swap,        Operator::new("swap",  "a b -> b a",  "swap the top two values")),
        (Duplicate,   Operator::new("dup",   "a -> a a",    "duplicate the top value")),
        (Size,        Operator::new("size",  "-> n",        "push the number of values on the stack")),
        (Define,      Operator::new(":",     "->",          "define the next word as the words up to `;`")),
        (End,         Operator::new(";",     "->",          "end a definition or a comment; alone, do nothing")),
        (Allocate,    Operator::new("alloc", "n -> p",      "take a block of n cells, 8 bytes each")),
        (Free,        Operator::new("free",  "p ->",        "give a block back")),
        (Words,       Operator::new("words", "->",          "write the names of all words")),
        (Variables,   Operator::new("vars",  "->",          "write all variables with their values")),
        (Debug,       Operator::new("debug", "->",          "from now on, write each word before it runs")),
        (Comment,     Operator::new("rem",   "->",          "skip the words up to `;`")),
        (Bye,         Operator::new("bye",   "->",          "end the program")),
    ]
};

pub const NUMBER: Operator = Operator::new("123", "-> n", "push the number");
pub const DECLARE: Operator = Operator::new("*name", "->", "declare a variable");
pub const ASSIGN: Operator = Operator::new("=name", "a ->", "assign to a variable");
pub const IF: Operator = Operator::new("@word", "a ->", "run the word if a is not zero");
pub const REPEAT: Operator = Operator::new("$word", "n ->", "run the word n times");
pub const WHILE: Operator =
    Operator::new("[word", "a ->", "pop, and run the word, until a zero is popped");
pub const FORMS: [Operator; 6] = [NUMBER, DECLARE, ASSIGN, IF, REPEAT, WHILE];

/// Numbers, the prefixes and the predefined words.
pub fn operators() -> Vec<Operator> {
    FORMS.into_iter().chain(TABLE.iter().map(|&(_, operator)| operator)).collect()
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        TABLE.iter().find(|(_, operator)| operator.name == name).map(|&(builtin, _)| builtin)
    }

    pub fn summary(self) -> &'static str {
        TABLE
            .iter()
            .find(|&&(builtin, _)| builtin == self)
            .map_or("", |(_, operator)| operator.summary)
    }
}
