//! Reading more than one word: the definition after a `:`, and the comment after a `rem`.
//!
//! A program is read while it runs, so a machine keeps its place in the source, as a [`Reader`].
//! The tools read ahead with [`items`], which is made of the same functions.

use std::rc::Rc;

use esorun_common::engine::{Fault, quoted};
use esorun_common::{Diagnostic, Source, Span};

use crate::lexer::{Lexer, Token, Word};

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

/// One thing at the top level of a source.
#[derive(Debug)]
pub enum Item<'a> {
    /// A word that runs when it is read.
    Code(Word<'a>),
    Comment(Comment),
    /// A `:`, and what it reads. That is `None` if the source ends before a name.
    Definition(Span, Option<Box<WordDefinition<'a>>>),
}

/// A `rem`, and the `;` that ends it unless the source ends first.
#[derive(Clone, Copy, Debug)]
pub struct Comment {
    pub start: Span,
    pub end: Option<Span>,
}

/// What a `:` reads.
#[derive(Debug)]
pub struct WordDefinition<'a> {
    pub name: Word<'a>,
    /// Without the comments in it.
    pub body: Vec<Word<'a>>,
    pub comments: Vec<Comment>,
    /// Where the body holds another `:`. Definitions cannot nest, so this one is then dropped, with
    /// all up to the next `;`.
    pub nested: Option<Span>,
    /// Its `;`, unless the source ends first.
    pub end: Option<Span>,
}

/// Reads what follows a `rem` that is running.
pub fn comment(words: &mut Lexer<'_>) -> Result<(), Fault> {
    next_semicolon(words).map(drop).ok_or_else(unended_comment)
}

/// Reads what follows a `:` that is running.
pub fn definition<'a>(words: &mut Lexer<'a>) -> Result<WordDefinition<'a>, Fault> {
    let definition = definition_so_far(words).ok_or_else(no_name)?;
    definition.error().map_or(Ok(definition), Err)
}

/// Splits `words` as a run does, as long as no `:` or `rem` runs from a body or behind a prefix.
pub fn items(mut words: Lexer<'_>) -> impl Iterator<Item = Item<'_>> {
    std::iter::from_fn(move || {
        let word = words.next()?;
        Some(match word.text {
            ":" => Item::Definition(word.span, definition_so_far(&mut words).map(Box::new)),
            "rem" => Item::Comment(Comment { start: word.span, end: next_semicolon(&mut words) }),
            _ => Item::Code(word),
        })
    })
}

impl<'a> Item<'a> {
    /// Its first word.
    pub fn start(&self) -> Span {
        match *self {
            Self::Code(Word { span, .. }) | Self::Definition(span, _) => span,
            Self::Comment(comment) => comment.start,
        }
    }

    pub fn definition(&self) -> Option<&WordDefinition<'a>> {
        match self {
            Self::Definition(_, definition) => definition.as_deref(),
            _ => None,
        }
    }

    /// The error with which a run ends here, because the source does.
    pub fn error(&self) -> Option<Fault> {
        match self {
            Self::Code(_) => None,
            Self::Comment(comment) => comment.end.is_none().then(unended_comment),
            Self::Definition(_, None) => Some(no_name()),
            Self::Definition(_, Some(definition)) => definition.error(),
        }
    }
}

impl WordDefinition<'_> {
    fn error(&self) -> Option<Fault> {
        let error = || unended(&format!("the definition of {}", quoted(self.name.text)));
        self.end.is_none().then(error)
    }
}

fn definition_so_far<'a>(words: &mut Lexer<'a>) -> Option<WordDefinition<'a>> {
    let name = words.next()?;
    let mut definition =
        WordDefinition { name, body: Vec::new(), comments: Vec::new(), nested: None, end: None };
    while let Some(word) = words.next() {
        match word.text {
            ";" => return Some(WordDefinition { end: Some(word.span), ..definition }),
            // To the 1993 interpreter, these two are words of the body like any other.
            "rem" if !words.is_classic() => {
                definition.comments.push(Comment { start: word.span, end: next_semicolon(words) });
            }
            ":" if !words.is_classic() => {
                let (nested, end) = (Some(word.span), next_semicolon(words));
                return Some(WordDefinition { nested, end, ..definition });
            }
            _ => definition.body.push(word),
        }
    }
    Some(definition)
}

fn next_semicolon(words: &mut Lexer<'_>) -> Option<Span> {
    words.find(|word| word.text == ";").map(|word| word.span)
}

/// The prelude's words, and its variables.
pub fn prelude_names() -> (Vec<&'static str>, Vec<&'static str>) {
    let (mut words, mut variables) = (Vec::new(), Vec::new());
    for item in items(Lexer::new(esorun_stdlib::MAENTWROG_PRELUDE, 0, 0, false)) {
        match item {
            Item::Definition(_, Some(definition)) => words.push(definition.name.text),
            Item::Code(Word { token: Token::Declare(name), .. }) => variables.push(name),
            _ => {}
        }
    }
    (words, variables)
}

fn no_name() -> Fault {
    Diagnostic::error("`:` needs a name after it")
}

fn unended_comment() -> Fault {
    unended("this comment")
}

fn unended(what: &str) -> Fault {
    Diagnostic::error(format!("{what} reaches the end of the file"))
        .hint("end it with `;`, which needs white space on both sides")
}
