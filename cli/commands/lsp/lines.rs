//! Between byte offsets and the protocol's positions: lines, and UTF-16 units within a line.

use esorun_toolkit::internal::editor::Utf16;
use gen_lsp_types::Position;

/// The lines of one text. A line ends with LF, CRLF or CR.
#[derive(Clone)]
pub struct Lines {
    starts: Vec<usize>,
    units: Utf16,
}

impl Lines {
    pub fn of(text: &str) -> Self {
        let bytes = text.as_bytes();
        let is_end = |&offset: &usize| match bytes[offset] {
            b'\r' => bytes.get(offset + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let later = (0..bytes.len()).filter(is_end).map(|end| end + 1);
        Self { starts: [0].into_iter().chain(later).collect(), units: Utf16::of(text) }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let character =
            self.units.units_before(offset) - self.units.units_before(self.starts[line]);
        Position { line: line as u32, character: character as u32 }
    }

    /// A position past the end of its line, or of the same `text`, means that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return text.len() };
        let units = self.units.units_before(start).saturating_add(position.character as usize);
        let offset = self.units.offset_after(units);
        text[start..offset].find(['\n', '\r']).map_or(offset, |line_end| start + line_end)
    }
}
