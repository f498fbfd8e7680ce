//! What is said of the term under the pointer.

use std::ops::Range;

use esorun_common::engine::{Home, Term, TermKind, visible};

use super::Document;
use crate::editor::assist::{help_at, origin};
use crate::text::cut;

/// The most that is shown of a definition.
const EXCERPT_LINES: usize = 12;
const EXCERPT_WIDTH: usize = 80;

impl Document {
    /// The stretch at `offset`, and plain text about it: its effect, its help, its origin and, for one
    /// of the program's own terms, how its definition starts.
    pub fn hover(&self, offset: usize) -> Option<(Range<usize>, String)> {
        let (range, term) = help_at(self.description(), offset)?;
        let title = match term.effect.as_str() {
            "" => term.name.clone(),
            effect => format!("{}  ( {effect} )", term.name),
        };
        let mut lines = vec![title, term.summary.clone()];
        lines.extend(origin(term, &self.source));
        lines.retain(|line| !line.is_empty());
        if let Some(excerpt) = self.excerpt(term) {
            lines.push(String::new());
            lines.extend(excerpt);
        }
        let lines: Vec<_> = lines.iter().map(|line| visible(line)).collect();
        Some((range, lines.join("\n")))
    }

    fn excerpt(&self, term: &Term) -> Option<Vec<String>> {
        match &term.home {
            _ if term.kind == TermKind::Variable => None,
            Home::Here(name) => self.definition_named(name),
            Home::Import(place) if term.kind == TermKind::Command => {
                self.module(self.source_named(&place.file)?)?.definition_named(&place.range)
            }
            _ => None,
        }
    }

    /// The first lines of the definition that has its name at `name`.
    fn definition_named(&self, name: &Range<usize>) -> Option<Vec<String>> {
        let symbol = self.description().symbols.iter().find(|symbol| symbol.name == *name)?;
        let lines = self.source.text()[symbol.whole.clone()].lines().take(EXCERPT_LINES + 1);
        let show = |(number, line): (usize, &str)| match number {
            EXCERPT_LINES => "…".into(),
            _ => cut(&line.replace('\t', " "), EXCERPT_WIDTH),
        };
        Some(lines.enumerate().map(show).collect())
    }
}
