//! What each part of a source is, as its language tells every front end.

use std::ops::Range;

use crate::{Operator, Place};

/// Characters of a comment that serve as a line of help.
const SUMMARY_LENGTH: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Description {
    /// In order and without overlap. Blanks need not be in any.
    pub stretches: Vec<Stretch>,
    /// Everything that has a meaning in this source, whether it is used or not.
    pub terms: Vec<Term>,
    /// The definitions in this source, those that never take effect too, in any order.
    pub symbols: Vec<Symbol>,
    /// Whether commands are words between white space. If not, each character is one.
    pub has_words: bool,
}

/// One definition, for an outline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// It is empty for the place where a program starts.
    pub name: Range<usize>,
    /// All of the definition, its name included.
    pub whole: Range<usize>,
    pub kind: TermKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    /// Bytes of the source's text.
    pub range: Range<usize>,
    pub role: Role,
    /// What it refers to, as an index of [`Description::terms`].
    pub term: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It never runs.
    Comment,
    Number,
    /// Characters that stand for themselves.
    Text,
    /// Something that the language itself defines.
    Operator,
    /// A name, where it is given its meaning.
    Definition,
    /// A name of the program's or a library's, where it is used.
    Use,
    /// What holds code together: brackets, borders, and the ends of a definition.
    Frame,
}

/// Something that a stretch can refer to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// How it is written.
    pub name: String,
    pub kind: TermKind,
    /// What it takes and leaves; empty if that is not known.
    pub effect: String,
    /// One line of help. For the program's own terms, it is the comment before the definition.
    pub summary: String,
    pub home: Home,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermKind {
    /// Its name is code as it stands.
    Command,
    /// Its name is code too, and stands for a value.
    Variable,
    /// Its name is a pattern, such as `0-9` or `*name`.
    Form,
    /// It is loaded by its name, and does not run.
    Module,
}

/// Where a term gets its meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Home {
    Language,
    /// A bundled library, as a program asks for it.
    Library(&'static str),
    /// These bytes of the described source.
    Here(Range<usize>),
    /// One of the program's own modules.
    Import(Place),
}

impl Description {
    /// Adds `term` and returns its index.
    pub fn add_term(&mut self, term: Term) -> usize {
        self.terms.push(term);
        self.terms.len() - 1
    }

    /// The stretch that holds the byte at `offset`.
    pub fn stretch_at(&self, offset: usize) -> Option<&Stretch> {
        let index = self.stretches.partition_point(|stretch| stretch.range.end <= offset);
        self.stretches.get(index).filter(|stretch| stretch.range.contains(&offset))
    }

    pub fn term_of(&self, stretch: &Stretch) -> Option<&Term> {
        Some(&self.terms[stretch.term?])
    }

    /// The stretches that refer to `term`, or to another definition of its name.
    pub fn mentions<'a>(&'a self, term: &'a Term) -> impl Iterator<Item = &'a Stretch> {
        let is_alike = |other: &Term| other.name == term.name && other.kind == term.kind;
        self.stretches.iter().filter(move |stretch| self.term_of(stretch).is_some_and(is_alike))
    }
}

impl Home {
    /// Whether it is in the program or one of its modules.
    pub fn is_own(&self) -> bool {
        matches!(self, Self::Here(_) | Self::Import(_))
    }
}

impl TermKind {
    pub fn is_code(self) -> bool {
        matches!(self, Self::Command | Self::Variable)
    }
}

impl Role {
    pub fn at(self, range: Range<usize>) -> Stretch {
        Stretch { range, role: self, term: None }
    }

    /// For the one `character` at `offset`.
    pub fn at_character(self, offset: usize, character: char) -> Stretch {
        self.at(offset..offset + character.len_utf8())
    }
}

impl Stretch {
    #[must_use]
    pub fn referring_to(self, term: Option<usize>) -> Self {
        Self { term, ..self }
    }
}

impl Term {
    /// A command with no stated effect. Its `summary` may be a comment of any length and layout.
    pub fn new(name: impl Into<String>, summary: &str, home: Home) -> Self {
        let spaced = summary.split_whitespace().flat_map(|word| [" ", word]).skip(1);
        let characters = spaced.flat_map(str::chars).take(SUMMARY_LENGTH + 1).enumerate();
        let summary = characters.map(|(n, c)| if n == SUMMARY_LENGTH { '…' } else { c }).collect();
        Self { name: name.into(), kind: TermKind::Command, effect: String::new(), summary, home }
    }

    /// A row of a language's table.
    pub fn of_operator(operator: Operator) -> Self {
        Self::new(operator.name, operator.summary, Home::Language).with_effect(operator.effect)
    }

    #[must_use]
    pub fn with_effect(self, effect: &str) -> Self {
        Self { effect: effect.into(), ..self }
    }

    #[must_use]
    pub fn with_kind(self, kind: TermKind) -> Self {
        Self { kind, ..self }
    }
}
