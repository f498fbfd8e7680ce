//! Between byte offsets and an editor's positions, which count UTF-16 units.

use std::ops::Range;

use esorun_toolkit::internal::Utf16;
use serde::Serialize;
use tsify::Tsify;

#[derive(Clone, Copy, Serialize, Tsify)]
pub struct Extent {
    pub from: usize,
    pub to: usize,
}

pub struct Positions<'a> {
    text: &'a str,
    units: Utf16,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, units: Utf16::of(text) }
    }

    pub fn position(&self, offset: usize) -> usize {
        self.units.units_before(self.text.ceil_char_boundary(offset))
    }

    pub fn offset(&self, position: usize) -> usize {
        self.text.floor_char_boundary(self.units.offset_after(position))
    }

    pub fn extent(&self, range: Range<usize>) -> Extent {
        Extent { from: self.position(range.start), to: self.position(range.end) }
    }
}
