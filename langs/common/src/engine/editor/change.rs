//! Changes to a source that a language proposes, for an editor to make.

use std::ops::Range;

/// Text that takes the place of some bytes of a source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    pub range: Range<usize>,
    pub text: String,
}

/// What the hint of a diagnostic asks for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    /// Write `right` for the word `wrong`, which is all or part of the diagnostic's place.
    Replace { wrong: String, right: String },
    /// Start the program with this line.
    AddLine(String),
    /// Put this option on the `#!` line.
    AddOption(String),
    /// Format the part of the source that holds the diagnostic's place.
    Format,
}

impl Change {
    pub fn insertion(offset: usize, text: impl Into<String>) -> Self {
        Self { range: offset..offset, text: text.into() }
    }

    /// Makes `changes`, which must be in order and not overlap. It starts with the last one, so that
    /// the ranges of the others stay right.
    pub fn apply_all(changes: &[Self], text: &mut String) {
        for change in changes.iter().rev() {
            text.replace_range(change.range.clone(), &change.text);
        }
    }
}
