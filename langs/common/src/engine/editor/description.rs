//! What each part of a source is. Syntax colours, hover and completion are all made from this.
//!
//! A [`SemanticToken`] is a piece of the source with a [`Role`]. It may refer to a [`Symbol`],
//! which has a name and a line of help.

use std::ops::Range;

use crate::{Operator, Place};

/// The most characters of a comment that are used as a line of help.
const SUMMARY_LENGTH: usize = 200;

#[derive(Clone, Debug, Default)]
pub struct Description {
    /// In order and without overlap. White space may lie between tokens.
    pub tokens: Vec<SemanticToken>,
    /// Everything that has a meaning in this source, whether it is used or not.
    pub symbols: Vec<Symbol>,
    /// The definitions in this source, those that never take effect too, in any order.
    pub definitions: Vec<Definition>,
    /// Whether commands are words between white space. If not, each character is one.
    pub has_words: bool,
}

/// One definition in the source, as an editor's outline lists it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// The bytes of its name. The range is empty for the place where a program starts.
    pub name: Range<usize>,
    /// All of the definition, its name included.
    pub whole: Range<usize>,
    pub kind: SymbolKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    /// Bytes of the source's text.
    pub range: Range<usize>,
    pub role: Role,
    /// What it refers to, as an index of [`Description::symbols`].
    pub symbol: Option<usize>,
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
    Delimiter,
}

/// Something that a token can refer to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// How it is written.
    pub name: String,
    pub kind: SymbolKind,
    /// What it takes and leaves; empty if that is not known.
    pub effect: String,
    /// One line of help. For the program's own symbols, it is the comment before the definition.
    pub summary: String,
    pub defined_in: DefinedIn,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// Its name is code as it stands.
    Command,
    /// Its name is code too, and stands for a value.
    Variable,
    /// Its name is a pattern, such as `0-9` or `*name`.
    Form,
    /// It is loaded by its name, and does not run.
    Module,
}

/// Where a symbol gets its meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DefinedIn {
    Language,
    /// A bundled library, as a program asks for it.
    Library(&'static str),
    /// These bytes of the described source.
    Here(Range<usize>),
    /// One of the program's own modules.
    Import(Place),
}

impl Description {
    /// Adds `symbol` and returns its index.
    pub fn add_symbol(&mut self, symbol: Symbol) -> usize {
        self.symbols.push(symbol);
        self.symbols.len() - 1
    }

    /// The token that holds the byte at `offset`.
    pub fn token_at(&self, offset: usize) -> Option<&SemanticToken> {
        let index = self.tokens.partition_point(|token| token.range.end <= offset);
        self.tokens.get(index).filter(|token| token.range.contains(&offset))
    }

    /// The characters of the tokens in `text` that are neither comments nor layout. White space is
    /// layout unless it stands for itself, or for its code.
    pub fn code_size(&self, text: &str) -> usize {
        let size = |token: &SemanticToken| {
            let characters = text[token.range.clone()].chars();
            match token.role {
                Role::Comment => 0,
                Role::Text | Role::Number => characters.count(),
                _ => characters.filter(|character| !character.is_whitespace()).count(),
            }
        };
        self.tokens.iter().map(size).sum()
    }

    pub fn symbol_of(&self, token: &SemanticToken) -> Option<&Symbol> {
        Some(&self.symbols[token.symbol?])
    }

    /// The tokens that refer to `symbol`, or to another definition of its name.
    pub fn occurrences<'a>(
        &'a self,
        symbol: &'a Symbol,
    ) -> impl Iterator<Item = &'a SemanticToken> {
        let is_alike = |other: &Symbol| other.name == symbol.name && other.kind == symbol.kind;
        self.tokens.iter().filter(move |token| self.symbol_of(token).is_some_and(is_alike))
    }
}

impl DefinedIn {
    /// Whether it is in the program or one of its modules.
    pub fn is_own(&self) -> bool {
        matches!(self, Self::Here(_) | Self::Import(_))
    }
}

impl SymbolKind {
    pub fn is_code(self) -> bool {
        matches!(self, Self::Command | Self::Variable)
    }
}

impl Role {
    pub fn at(self, range: Range<usize>) -> SemanticToken {
        SemanticToken { range, role: self, symbol: None }
    }

    /// For the one `character` at `offset`.
    pub fn at_character(self, offset: usize, character: char) -> SemanticToken {
        self.at(offset..offset + character.len_utf8())
    }
}

impl SemanticToken {
    #[must_use]
    pub fn referring_to(self, symbol: Option<usize>) -> Self {
        Self { symbol, ..self }
    }
}

impl Symbol {
    /// A command with no stated effect. Its `summary` may be a comment of any length and layout.
    pub fn new(name: impl Into<String>, summary: &str, defined_in: DefinedIn) -> Self {
        let spaced = summary.split_whitespace().flat_map(|word| [" ", word]).skip(1);
        let characters = spaced.flat_map(str::chars).take(SUMMARY_LENGTH + 1).enumerate();
        let summary = characters.map(|(n, c)| if n == SUMMARY_LENGTH { '…' } else { c }).collect();
        Self {
            name: name.into(),
            kind: SymbolKind::Command,
            effect: String::new(),
            summary,
            defined_in,
        }
    }

    /// A row of a language's table.
    pub fn of_operator(operator: Operator) -> Self {
        Self::new(operator.name, operator.summary, DefinedIn::Language).with_effect(operator.effect)
    }

    #[must_use]
    pub fn with_effect(self, effect: &str) -> Self {
        Self { effect: effect.into(), ..self }
    }

    #[must_use]
    pub fn with_kind(self, kind: SymbolKind) -> Self {
        Self { kind, ..self }
    }
}
