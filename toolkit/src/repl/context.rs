//! Describing a line while it is typed.

use esorun_common::Source;
use esorun_common::engine::SemanticToken;

use crate::language::Language;
use crate::language::dialect::Dialect;
use crate::program::describe;

/// The most bytes that are kept of earlier entries. They are described again at every keystroke.
const REMEMBERED: usize = 32 << 10;

/// The text before the next line, on which the meaning of that line depends.
#[derive(Clone, Debug)]
pub struct Context {
    language: &'static Language,
    dialect: Dialect,
    before: String,
}

impl Context {
    pub(super) fn new(language: &'static Language, dialect: Dialect) -> Self {
        Self { language, dialect, before: String::new() }
    }

    /// Adds an entry that has run. A language with snippets keeps none, because a snippet must be
    /// the whole of its source.
    pub(super) fn remember(&mut self, entry: &str) {
        if !self.language.has_snippets() && self.before.len() + entry.len() < REMEMBERED {
            self.before += entry;
            self.before += "\n";
        }
    }

    /// This context, followed by the lines of an entry that is still open.
    pub(super) fn with_open(&self, lines: &str) -> Self {
        Self { before: format!("{}{lines}", self.before), ..self.clone() }
    }

    /// The tokens of `line`, in its own offsets.
    pub fn describe(&self, line: &str) -> Vec<SemanticToken> {
        // A source drops the CR of a CRLF, which would move the offsets.
        let source = Source::new("", format!("{}{line}", self.before).replace('\r', " "));
        let start = self.before.len();
        let mut tokens = describe(&source, self.language, &self.dialect).tokens;
        tokens.retain(|token| token.range.end > start);
        for SemanticToken { range, .. } in &mut tokens {
            *range = range.start.saturating_sub(start)..range.end - start;
        }
        tokens
    }
}
