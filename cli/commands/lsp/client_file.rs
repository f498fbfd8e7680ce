//! A source as the editor sees it.

use std::rc::Rc;

use esorun_toolkit::Source;
use esorun_toolkit::internal::editor::Change;
use gen_lsp_types::{Location, Position, Range, TextEdit, Uri};

use super::buffer::{Buffer, Layout};
use super::lines::Lines;

/// A source has other line ends than its file or buffer, but the same lines and columns.
#[derive(Clone)]
pub struct ClientFile {
    pub uri: Uri,
    pub source: Rc<Source>,
    /// The version of the file's buffer, if the file is open.
    pub version: Option<i32>,
    lines: Lines,
    layout: Layout,
}

impl ClientFile {
    pub fn new(uri: Uri, source: Rc<Source>, buffer: Option<&Buffer>) -> Self {
        let version = buffer.map(|buffer| buffer.version);
        let layout = buffer.map_or(Layout::PLAIN, Buffer::layout);
        Self { uri, lines: Lines::of(source.text()), source, version, layout }
    }

    pub fn offset(&self, mut position: Position) -> usize {
        if position.line == 0 {
            position.character = position.character.saturating_sub(self.layout.margin);
        }
        self.lines.offset(self.source.text(), position)
    }

    pub fn position(&self, offset: usize) -> Position {
        let mut position = self.lines.position(offset);
        if position.line == 0 {
            position.character += self.layout.margin;
        }
        position
    }

    pub fn range(&self, bytes: &std::ops::Range<usize>) -> Range {
        Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    pub fn location(&self, bytes: &std::ops::Range<usize>) -> Location {
        Location { uri: self.uri.clone(), range: self.range(bytes) }
    }

    pub fn edits(&self, changes: &[Change]) -> Vec<TextEdit> {
        let edit = |change: &Change| TextEdit {
            range: self.range(&change.range),
            new_text: change.text.replace('\n', self.layout.line_end),
        };
        changes.iter().map(edit).collect()
    }
}
