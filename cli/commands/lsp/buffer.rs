//! The text that the editor has for one document.

use gen_lsp_types::TextDocumentContentChangeEvent as ChangeEvent;

use super::lines::Lines;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// It is kept exactly as the editor has it, so that the positions in its changes stay right.
pub struct Buffer {
    text: String,
    pub version: i32,
}

/// What a buffer has and its `Source` does not.
#[derive(Clone, Copy)]
pub struct Layout {
    /// The columns that a byte-order mark takes in the first line.
    pub margin: u32,
    pub line_end: &'static str,
}

impl Layout {
    pub const PLAIN: Self = Self { margin: 0, line_end: "\n" };
}

impl Buffer {
    pub fn new(text: String, version: i32) -> Self {
        Self { text, version }
    }

    pub fn apply(&mut self, change: ChangeEvent) {
        match change {
            ChangeEvent::TextDocumentContentChangeWholeDocument(whole) => self.text = whole.text,
            ChangeEvent::TextDocumentContentChangePartial(part) => {
                let lines = Lines::of(&self.text);
                let [start, end] =
                    [part.range.start, part.range.end].map(|end| lines.offset(&self.text, end));
                self.text.replace_range(start.min(end)..start.max(end), &part.text);
            }
        }
    }

    /// What would be read from it as a file.
    pub fn program_text(&self) -> &str {
        self.text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.text)
    }

    pub fn layout(&self) -> Layout {
        let first_end = self.text.find(['\r', '\n']).map_or("", |end| &self.text[end..]);
        let line_end = ["\r\n", "\r"].into_iter().find(|end| first_end.starts_with(end));
        let margin = self.text.starts_with(BYTE_ORDER_MARK).into();
        Layout { margin, line_end: line_end.unwrap_or("\n") }
    }
}
