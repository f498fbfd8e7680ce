//! The faults that do not stop a program.

use esorun_common::engine::{Advice, Fault, Fix, quoted};
use esorun_common::{Diagnostic, Place};

use crate::builtin::Builtin;
use crate::lexer::Token;
use crate::reader::prelude_names;

const HOW_TO_COMPARE: &str = "`-` gives 0 for equal values; the prelude has `eq`";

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
    /// A definition whose name, standing alone, is read as something else.
    Uncallable(&'a str),
    /// A variable with the name of a word.
    Shadowed(&'a str),
    /// This word is read as the number at its start.
    NumberWithTail(&'a str, i64),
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
        mut words: impl Iterator<Item = &'n str>,
        variables: impl Iterator<Item = &'n str>,
    ) -> Fault {
        let warning = Diagnostic::warning;
        match *self {
            Self::Unknown(name) => {
                // A word such as `2dup` is no use as a suggestion, since it is not read as a name.
                let words = words.filter(|word| word.starts_with(is_start_of_name));
                unknown_word(name, variables.chain(words))
            }
            Self::NotAWord(name, true) => {
                warning(format!("{} is a variable, and a prefix needs a word", quoted(name)))
            }
            Self::NotAWord("", false) => warning("this prefix has no word".into())
                .hint("write the word right after it, with no space between"),
            Self::NotAWord(name, false) => unknown_word(name, words),
            Self::Undeclared("=") => warning(
                "a bare `==` compares nothing: it assigns to the undeclared variable `=`".into(),
            )
            .hint(HOW_TO_COMPARE),
            Self::Undeclared("") => {
                warning("a bare `=` compares nothing: it assigns, and names no variable".into())
                    .hint(format!("{HOW_TO_COMPARE}; to assign, write `=name` with no space"))
            }
            Self::Undeclared(name) => {
                undeclared(name, words.any(|word| word == name)).suggesting(name, variables)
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
            Self::Uncallable(name) => {
                let reading = match Token::of(name) {
                    Token::Number(_) => "a number",
                    Token::Assign(_) => "an assignment",
                    Token::Declare(_) => "a declaration",
                    _ => "a prefix and a word",
                };
                warning(format!(
                    "the word {} can never be called: its name is read as {reading}",
                    quoted(name)
                ))
                .hint("start the name with a letter")
            }
            Self::Shadowed(name) => warning(format!(
                "the variable {} can never be read: the word of that name comes first",
                quoted(name)
            ))
            .hint("give it another name"),
            Self::NumberWithTail(text, number) => {
                warning(format!("{} is read as {number}, and the rest is ignored", quoted(text)))
                    .hint("numbers are whole, and need white space after them")
            }
        }
    }
}

fn unknown_word<'n>(name: &str, known: impl Iterator<Item = &'n str>) -> Fault {
    let warning = Diagnostic::warning(format!("unknown word {}", quoted(name)));
    let (prelude_words, _) = prelude_names();
    match prelude_words.contains(&name) {
        true => warning.advising(Advice::LoadPrelude).with_fix(Fix::AddOption("--prelude".into())),
        false => warning.suggesting(name, known),
    }
}

fn is_start_of_name(character: char) -> bool {
    !character.is_ascii_digit() && !"=@$[".contains(character)
}

fn undeclared(name: &str, is_word: bool) -> Fault {
    let message = format!("the variable {} is not declared, so the value is dropped", quoted(name));
    let warning = Diagnostic::warning(message);
    let declaration = format!("*{name}");
    if !matches!(Token::of(&declaration), Token::Declare(_)) {
        let rest = name.trim_start_matches(|c: char| !c.is_ascii_alphabetic());
        let better = if rest.is_empty() || Builtin::named(rest).is_some() { "value" } else { rest };
        let [declaration, assignment] =
            ['*', '='].map(|prefix| quoted(&format!("{prefix}{better}")));
        return warning.hint(format!(
            "the name of a variable starts with an ASCII letter: \
             declare {declaration}, and assign with {assignment}"
        ));
    }
    if is_word {
        return warning.hint("a word has that name; declare a variable with another name");
    }
    let hint = format!("declare it first, with {}", quoted(&declaration));
    warning.hint(hint).with_fix(Fix::AddLine(declaration))
}
