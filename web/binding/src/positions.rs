//! Between byte offsets and an editor's positions, which count UTF-16 units.

use std::ops::Range;

use serde::Serialize;
use tsify::Tsify;

#[derive(Clone, Copy, Serialize, Tsify)]
pub struct Extent {
    pub from: usize,
    pub to: usize,
}

pub struct Positions<'a> {
    text: &'a str,
    /// After each character that is not ASCII: the offset, and the position.
    marks: Vec<(usize, usize)>,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut marks = vec![(0, 0)];
        let mut position = 0;
        for (offset, character) in text.char_indices() {
            position += character.len_utf16();
            if !character.is_ascii() {
                marks.push((offset + character.len_utf8(), position));
            }
        }
        Self { text, marks }
    }

    pub fn position(&self, offset: usize) -> usize {
        let offset = self.text.ceil_char_boundary(offset);
        let (mark, position) = self.marks[self.marks.partition_point(|mark| mark.0 <= offset) - 1];
        position + offset - mark
    }

    pub fn offset(&self, position: usize) -> usize {
        let (offset, mark) = self.marks[self.marks.partition_point(|mark| mark.1 <= position) - 1];
        self.text.floor_char_boundary(offset + position - mark)
    }

    pub fn extent(&self, range: Range<usize>) -> Extent {
        Extent { from: self.position(range.start), to: self.position(range.end) }
    }
}
