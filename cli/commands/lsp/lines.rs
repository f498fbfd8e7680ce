//! Between byte offsets and the protocol's positions: lines, and UTF-16 units within a line.

use std::cell::Cell;

use gen_lsp_types::Position;

/// The lines of one text, which each method is given again. A line ends with LF, CRLF or CR.
#[derive(Clone)]
pub struct Lines {
    starts: Vec<usize>,
    /// The last offset that was asked about, and its column. Counting goes on from there, so that many
    /// places on one long line take no more than one pass.
    last: Cell<(usize, u32)>,
}

impl Lines {
    pub fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let is_end = |&offset: &usize| match bytes[offset] {
            b'\r' => bytes.get(offset + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let later = (0..bytes.len()).filter(is_end).map(|end| end + 1);
        Self { starts: [0].into_iter().chain(later).collect(), last: Cell::default() }
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let offset = text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let (from, column) = match self.last.get() {
            last @ (known, _) if (self.starts[line]..=offset).contains(&known) => last,
            _ => (self.starts[line], 0),
        };
        let character = column + text[from..offset].encode_utf16().count() as u32;
        self.last.set((offset, character));
        Position { line: line as u32, character }
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return text.len() };
        let mut units = 0;
        for (index, character) in text[start..].char_indices() {
            units += character.len_utf16();
            if units > position.character as usize || matches!(character, '\n' | '\r') {
                return start + index;
            }
        }
        text.len()
    }
}
