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

/// What a word does beyond its work on values. `check`, fixes and renaming must allow for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    Plain,
    /// It takes the words that follow in the source, which then do not run.
    ReadsSource,
    /// It ends the program.
    Ends,
    /// It writes the names of all words, so a rename would change the output.
    ListsWords,
    /// It writes the names of all variables.
    ListsVariables,
    /// From then on, each word is written before it runs.
    WritesEachWord,
}

/// In the order that `words` lists them.
#[rustfmt::skip]
pub const TABLE: &[(Builtin, Nature, Operator)] = {
    use {Builtin::*, Nature::*};
    &[
        (Add,         Plain,          Operator::new("+",     "a b -> a+b",  "add")),
        (Subtract,    Plain,          Operator::new("-",     "a b -> a-b",  "subtract")),
        (Multiply,    Plain,          Operator::new("*",     "a b -> a*b",  "multiply")),
        (Divide,      Plain,          Operator::new("/",     "a b -> a/b",  "divide, rounding toward zero")),
        (Modulo,      Plain,          Operator::new("mod",   "a b -> r",    "the remainder of a/b, with the sign of a")),
        (WriteByte,   Plain,          Operator::new("..",    "a ->",        "write the low byte")),
        (WriteNumber, Plain,          Operator::new(".",     "a ->",        "write the number and a newline")),
        (SameTruth,   Plain,          Operator::new("==",    "a b -> flag", "behind a prefix only: 1 if both or neither are zero")),
        (Less,        Plain,          Operator::new("<",     "a b -> flag", "1 if a is less than b, else 0")),
        (Greater,     Plain,          Operator::new(">",     "a b -> flag", "1 if a is greater than b, else 0")),
        (Random,      Plain,          Operator::new("rnd",   "-> n",        "push a random number from 0 to 2147483647")),
        (Put,         Plain,          Operator::new("put",   "p a ->",      "store a at the address p")),
        (Get,         Plain,          Operator::new("get",   "p -> a",      "load the cell at the address p")),
        (Pop,         Plain,          Operator::new("pop",   "a ->",        "drop the top value")),
        (Swap,        Plain,          Operator::new("swap",  "a b -> b a",  "swap the top two values")),
        (Duplicate,   Plain,          Operator::new("dup",   "a -> a a",    "duplicate the top value")),
        (Size,        Plain,          Operator::new("size",  "-> n",        "push the number of values on the stack")),
        (Define,      ReadsSource,    Operator::new(":",     "->",          "define the next word as the words up to `;`")),
        (End,         Plain,          Operator::new(";",     "->",          "end a definition or a comment; alone, do nothing")),
        (Allocate,    Plain,          Operator::new("alloc", "n -> p",      "take a block of n cells, 8 bytes each")),
        (Free,        Plain,          Operator::new("free",  "p ->",        "give a block back")),
        (Words,       ListsWords,     Operator::new("words", "->",          "write the names of all words")),
        (Variables,   ListsVariables, Operator::new("vars",  "->",          "write all variables with their values")),
        (Debug,       WritesEachWord, Operator::new("debug", "->",          "from now on, write each word before it runs")),
        (Comment,     ReadsSource,    Operator::new("rem",   "->",          "skip the words up to `;`")),
        (Bye,         Ends,           Operator::new("bye",   "->",          "end the program")),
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
    FORMS.into_iter().chain(TABLE.iter().map(|&(.., operator)| operator)).collect()
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        TABLE.iter().find(|(.., operator)| operator.name == name).map(|&(builtin, ..)| builtin)
    }

    pub fn summary(self) -> &'static str {
        TABLE
            .iter()
            .find(|&&(builtin, ..)| builtin == self)
            .map_or("", |(.., operator)| operator.summary)
    }
}

impl Nature {
    /// The nature of the predefined word `name`. Any other word is plain.
    pub fn of(name: &str) -> Self {
        let row = TABLE.iter().find(|(.., operator)| operator.name == name);
        row.map_or(Self::Plain, |&(_, nature, _)| nature)
    }

    /// Whether the next word of the source is sure to run after a word of this nature.
    pub fn goes_on(self) -> bool {
        match self {
            Self::Plain | Self::ListsWords | Self::ListsVariables | Self::WritesEachWord => true,
            Self::ReadsSource | Self::Ends => false,
        }
    }
}
