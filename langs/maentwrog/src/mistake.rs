//! The faults that do not stop a program.

use esorun_common::engine::{Fault, quoted, suggest};
use esorun_common::{Diagnostic, Place};

#[derive(Clone, Debug)]
pub enum Mistake<'a> {
    Unknown(&'a str),
    /// A prefix on something that is not a word; `true` if it is a variable.
    NotAWord(&'a str, bool),
    Undeclared(&'a str),
    WordAgain(&'a str),
    VariableAgain(&'a str),
    /// A `:`, at this place, in the definition of this name.
    Nested(&'a str, Place),
    Saturated(i64),
    Underflow,
    Misaligned(i64),
}

impl Mistake<'_> {
    /// What the 1993 interpreter writes.
    pub fn classic(&self) -> String {
        match self {
            Self::Unknown(name) => format!("unknown command '{name}'\n"),
            Self::WordAgain(_) | Self::VariableAgain(_) => "already exists\n".into(),
            Self::Underflow => "stack underflow\n".into(),
            Self::Misaligned(_) => "must be longword boundary\n".into(),
            _ => String::new(),
        }
    }

    pub fn warning<'n>(
        &self,
        words: impl Iterator<Item = &'n str>,
        variables: impl Iterator<Item = &'n str>,
    ) -> Fault {
        let warning = Diagnostic::warning;
        match *self {
            Self::Unknown(name) => warning(format!("unknown word {}", quoted(name)))
                .maybe_hint(suggest(name, variables.chain(words))),
            Self::NotAWord(name, true) => {
                warning(format!("{} is a variable, and a prefix needs a word", quoted(name)))
            }
            Self::NotAWord("", false) => warning("this prefix has no word".into())
                .hint("write the word right after it, with no space between"),
            Self::NotAWord(name, false) => {
                warning(format!("unknown word {}", quoted(name))).maybe_hint(suggest(name, words))
            }
            Self::Undeclared("=") => warning(
                "a bare `==` compares nothing: it assigns to the undeclared variable `=`".into(),
            )
            .hint("`-` gives 0 for equal values; the prelude has `eq`"),
            Self::Undeclared(name) => {
                let declare = || format!("declare it first, with {}", quoted(&format!("*{name}")));
                warning(format!(
                    "the variable {} is not declared, so the value is dropped",
                    quoted(name)
                ))
                .hint(suggest(name, variables).unwrap_or_else(declare))
            }
            Self::WordAgain(name) => warning(format!(
                "the word {} already exists; the first definition stays",
                quoted(name)
            )),
            Self::VariableAgain(name) => {
                warning(format!("the variable {} already exists; it keeps its value", quoted(name)))
            }
            Self::Nested(name, ref place) => {
                warning(format!("definitions cannot nest, so that of {} is dropped", quoted(name)))
                    .hint("is a `;` missing before this `:`?")
                    .at(place.clone())
            }
            Self::Saturated(value) => {
                warning(format!("this number does not fit 64 bits; it is read as {value}"))
            }
            Self::Underflow => warning("the stack is empty, so 0 is used".into()),
            Self::Misaligned(address) => {
                warning(format!("the address {address} is not a multiple of 4, so nothing is done"))
                    .hint("addresses count bytes: cell i of a block is at p + 8*i")
            }
        }
    }
}
