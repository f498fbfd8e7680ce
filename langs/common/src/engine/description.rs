//! What each part of a source is, as its language tells every front end.

use std::ops::Range;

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

/// A description is a list of these, in order and without overlap. Blanks need not be in any.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    /// Bytes of the source's text.
    pub range: Range<usize>,
    pub role: Role,
}

impl Role {
    pub fn at(self, range: Range<usize>) -> Stretch {
        Stretch { range, role: self }
    }

    /// For the one `character` at `offset`.
    pub fn at_character(self, offset: usize, character: char) -> Stretch {
        self.at(offset..offset + character.len_utf8())
    }
}
