//! Reading more than one word: the definition after a `:`, and the comment after a `rem`.
//!
//! A program is read while it runs, so a machine keeps its place in the source, as a [`Reader`].

use std::rc::Rc;

use esorun_common::engine::{Fault, quoted};
use esorun_common::{Diagnostic, Source, Span};

use crate::lexer::{Lexer, Word};

/// The top level of a running program, and how far it has been read.
#[derive(Clone, Debug)]
pub struct Reader {
    source: Rc<Source>,
    /// The offset of the source among all those of the machine.
    base: usize,
    /// The offset of the first unread byte in the source's text.
    offset: usize,
    classic: bool,
}

impl Reader {
    pub fn new((base, source): (usize, Rc<Source>), classic: bool) -> Self {
        Self { offset: source.start(), source, base, classic }
    }

    /// Lets `read` take words from the unread source. The next call goes on where it has stopped.
    pub fn read<'a, T>(&'a mut self, read: impl FnOnce(&mut Lexer<'a>) -> T) -> T {
        let mut words = Lexer::new(self.source.text(), self.base, self.offset, self.classic);
        let result = read(&mut words);
        self.offset = words.offset();
        result
    }
}

/// What a `:` reads.
#[derive(Debug)]
pub struct WordDefinition<'a> {
    pub name: Word<'a>,
    /// Without the comments in it.
    pub body: Vec<Word<'a>>,
    /// Where the body holds another `:`. Definitions cannot nest, so this one is then dropped.
    pub nested: Option<Span>,
}

/// Reads what follows a `rem`.
pub fn comment(words: &mut Lexer<'_>) -> Result<(), Fault> {
    if skip_past_semicolon(words) { Ok(()) } else { Err(unended("this comment")) }
}

/// Reads what follows a `:`.
pub fn definition<'a>(words: &mut Lexer<'a>) -> Result<WordDefinition<'a>, Fault> {
    let name = words.next().ok_or_else(|| Diagnostic::error("`:` needs a name after it"))?;
    let mut definition = WordDefinition { name, body: Vec::new(), nested: None };
    while let Some(word) = words.next() {
        match word.text {
            ";" => return Ok(definition),
            // To the 1993 interpreter, these two are words of the body like any other.
            "rem" if !words.is_classic() => _ = skip_past_semicolon(words),
            ":" if !words.is_classic() => {
                if skip_past_semicolon(words) {
                    return Ok(WordDefinition { nested: Some(word.span), ..definition });
                }
            }
            _ => definition.body.push(word),
        }
    }
    Err(unended(&format!("the definition of {}", quoted(name.text))))
}

/// Whether every definition and comment among `words` has its `;`.
pub fn all_are_ended(mut words: Lexer<'_>) -> bool {
    while let Some(word) = words.next() {
        let is_ended = match word.text {
            ":" => definition(&mut words).is_ok(),
            "rem" => comment(&mut words).is_ok(),
            _ => true,
        };
        if !is_ended {
            return false;
        }
    }
    true
}

/// Returns whether there was a `;`.
fn skip_past_semicolon(words: &mut Lexer<'_>) -> bool {
    words.any(|word| word.text == ";")
}

fn unended(what: &str) -> Fault {
    Diagnostic::error(format!("{what} reaches the end of the file"))
        .hint("end it with `;`, which needs white space on both sides")
}
