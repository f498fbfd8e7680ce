//! What is said of the symbol under the pointer.

use std::ops::Range;

use esorun_common::engine::{DefinedIn, Symbol, SymbolKind, visible};

use super::Document;
use crate::editor::assist::{help_at, origin};
use crate::text::cut;

/// The most that is shown of a definition.
const EXCERPT_LINES: usize = 12;
const EXCERPT_WIDTH: usize = 80;

impl Document {
    /// The token at `offset`, and plain text about it: its effect, its help, its origin and, for one
    /// of the program's own symbols, how its definition starts.
    pub fn hover(&self, offset: usize) -> Option<(Range<usize>, String)> {
        let (range, symbol) = help_at(self.description(), offset)?;
        let title = match symbol.effect.as_str() {
            "" => symbol.name.clone(),
            effect => format!("{}  ( {effect} )", symbol.name),
        };
        let mut lines = vec![title, symbol.summary.clone()];
        lines.extend(origin(symbol, &self.source));
        lines.retain(|line| !line.is_empty());
        if let Some(excerpt) = self.excerpt(symbol) {
            lines.push(String::new());
            lines.extend(excerpt);
        }
        let lines: Vec<_> = lines.iter().map(|line| visible(line)).collect();
        Some((range, lines.join("\n")))
    }

    fn excerpt(&self, symbol: &Symbol) -> Option<Vec<String>> {
        match &symbol.defined_in {
            _ if symbol.kind == SymbolKind::Variable => None,
            DefinedIn::Here(name) => self.definition_named(name),
            DefinedIn::Import(place) if symbol.kind == SymbolKind::Command => {
                self.module(self.source_named(&place.file)?)?.definition_named(&place.range)
            }
            _ => None,
        }
    }

    /// The first lines of the definition that has its name at `name`.
    fn definition_named(&self, name: &Range<usize>) -> Option<Vec<String>> {
        let definition =
            self.description().definitions.iter().find(|definition| definition.name == *name)?;
        let lines = self.source.text()[definition.whole.clone()].lines().take(EXCERPT_LINES + 1);
        let show = |(number, line): (usize, &str)| match number {
            EXCERPT_LINES => "…".into(),
            _ => cut(&line.replace('\t', " "), EXCERPT_WIDTH),
        };
        Some(lines.enumerate().map(show).collect())
    }
}
