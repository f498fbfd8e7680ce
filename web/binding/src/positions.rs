//! Ranges of text as the page's editor has them: in UTF-16 units, and not in bytes.

use std::ops::Range;

use esorun_toolkit::internal::editor;
use esorun_toolkit::internal::editor::Utf16;
use serde::Serialize;
use tsify::Tsify;

#[derive(Clone, Copy, Serialize, Tsify)]
pub struct Extent {
    pub from: usize,
    pub to: usize,
}

impl Extent {
    /// For these `bytes` of the text that `units` was made of.
    pub fn new(units: &Utf16, bytes: Range<usize>) -> Self {
        Self { from: units.units_before(bytes.start), to: units.units_before(bytes.end) }
    }
}

#[derive(Serialize, Tsify)]
pub struct Change {
    from: usize,
    to: usize,
    insert: String,
}

impl Change {
    /// For a change to the text that `units` was made of.
    pub fn new(units: &Utf16, change: &editor::Change) -> Self {
        let Extent { from, to } = Extent::new(units, change.range.clone());
        Self { from, to, insert: change.text.clone() }
    }
}
