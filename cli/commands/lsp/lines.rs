//! Between byte offsets and the protocol's positions: lines, and UTF-16 units within a line.

use gen_lsp_types::Position;

/// The lines of one text. A line ends with LF, CRLF or CR.
#[derive(Clone)]
pub struct Lines {
    starts: Vec<usize>,
    /// After each character that is not ASCII: the offset, and how many more bytes than units lead up to it.
    surplus: Vec<(usize, usize)>,
}

impl Lines {
    pub fn of(text: &str) -> Self {
        let mut lines = Self { starts: vec![0], surplus: vec![(0, 0)] };
        let mut surplus = 0;
        for (offset, character) in text.char_indices() {
            let after = offset + character.len_utf8();
            if character == '\n' || (character == '\r' && !text[after..].starts_with('\n')) {
                lines.starts.push(after);
            } else if !character.is_ascii() {
                surplus += character.len_utf8() - character.len_utf16();
                lines.surplus.push((after, surplus));
            }
        }
        lines
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let character = self.units_before(offset) - self.units_before(self.starts[line]);
        Position { line: line as u32, character: character as u32 }
    }

    fn units_before(&self, offset: usize) -> usize {
        let (_, surplus) = self.surplus[self.surplus.partition_point(|&(at, _)| at <= offset) - 1];
        offset - surplus
    }

    /// A position past the end of its line, or of the same `text`, means that end.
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
