//! What each line of a source is, and each cell of its codeboxes.

use std::collections::HashSet;

use esorun_common::Source;
use esorun_common::engine::{Definition, Description, Role, SemanticToken};

use super::symbol_table::SymbolTable;
use crate::Options;
use crate::analysis::{Analysis, Reach};
use crate::codebox::{Line, RawCodebox, Section, sections};
use crate::command::Command;
use crate::lenient::Loaded;
use crate::options::is_snippet;
use crate::program::Program;

/// Describes any text, finished or not. It reads the imports, to learn where their commands lead.
pub fn describe(source: &Source, options: &Options) -> Description {
    let mut describer = Describer::load(source, options).unwrap_or_default();
    if is_snippet(source, options) {
        let row = Line::of_snippet(source);
        describer.cells(row, row.start);
    } else {
        sections(source).for_each(|section| describer.section(section));
    }
    describer.tokens.retain(|token| !token.range.is_empty());
    let Describer { tokens, definitions, symbol_table, .. } = describer;
    Description { tokens, symbols: symbol_table.symbols, definitions, has_words: false }
}

#[derive(Default)]
struct Describer {
    /// How each cell is reached, by its offset in the source.
    reach: Vec<Reach>,
    /// The offset of each codebox in which that is all that can be reached. Ragged and replaced
    /// boxes are not among them.
    complete: HashSet<usize>,
    symbol_table: SymbolTable,
    tokens: Vec<SemanticToken>,
    definitions: Vec<Definition>,
}

impl Describer {
    fn load(source: &Source, options: &Options) -> Option<Self> {
        let Loaded { core, files, definitions, base } = Loaded::new(source, options)?;
        let symbol_table = SymbolTable::new(base, &files, &definitions, &core.sources);
        let program = Program::link(definitions, &core.sources);
        let analysis = Analysis::of(&program, &core.sources);
        let reach = (0..source.text().len()).map(|offset| analysis.reach(base + offset)).collect();
        let summaries = program.codeboxes.iter().zip(&analysis.codeboxes);
        let complete = summaries
            .filter(|(_, summary)| !summary.is_incomplete)
            .filter_map(|(codebox, _)| codebox.span.range().start.checked_sub(base))
            .collect();
        Some(Self { reach, complete, symbol_table, ..Self::default() })
    }

    fn section(&mut self, section: Section<'_>) {
        match section {
            Section::Other(line) if line.import().is_some() => {
                let symbol = self.symbol_table.module(line.text);
                self.framed(line, |describer, name| {
                    describer.tokens.push(Role::Use.at(name.range()).referring_to(symbol));
                });
            }
            Section::Other(line) => self.tokens.push(Role::Comment.at(line.range())),
            Section::RawCodebox(raw) => self.codebox(&raw),
        }
    }

    fn codebox(&mut self, raw: &RawCodebox<'_>) {
        self.definitions.extend(raw.definition());
        self.tokens.push(Role::Delimiter.at(raw.top.range()));
        for (number, &row) in raw.rows.iter().enumerate() {
            match number {
                _ if row.inside().is_none() => {}
                0 => self.framed(row, |describer, name| describer.name(name)),
                1 => self.tokens.push(Role::Delimiter.at(row.range())),
                _ => self.framed(row, |describer, code| describer.cells(code, raw.top.start)),
            }
        }
        self.tokens.extend(raw.bottom.map(|bottom| Role::Delimiter.at(bottom.range())));
    }

    /// Describes a line whose first and last byte are delimiters, as in `#code#` and `{name}`.
    fn framed(&mut self, line: Line<'_>, describe: impl FnOnce(&mut Self, Line<'_>)) {
        let inside = Line { start: line.start + 1, text: &line.text[1..line.text.len() - 1] };
        self.tokens.push(Role::Delimiter.at(line.start..inside.start));
        describe(self, inside);
        self.tokens.push(Role::Delimiter.at(inside.range().end..line.range().end));
    }

    fn name(&mut self, row: Line<'_>) {
        let name = row.trimmed();
        let symbol = self.symbol_table.defined_at(name);
        self.tokens.push(Role::Definition.at(name.range()).referring_to(symbol));
    }

    /// Describes a row of the box that starts at `start`. If it is not known which cells of that
    /// box can be reached, every cell is taken for code.
    fn cells(&mut self, row: Line<'_>, start: usize) {
        let is_complete = self.complete.contains(&start);
        for (index, character) in row.text.char_indices() {
            let offset = row.start + index;
            let reach = self.reach.get(offset).copied().unwrap_or_default();
            let role = match (reach, Command::base(character)) {
                (Reach { as_command: false, as_text: true }, _) => Role::Text,
                _ if matches!(character, ' ' | '\n') => continue,
                (Reach { as_command: false, .. }, _) if is_complete => Role::Comment,
                (_, Some(Command::Digit(_))) => Role::Number,
                (_, Some(_)) => Role::Operator,
                (_, None) => Role::Use,
            };
            let runs = role != Role::Comment && (role != Role::Text || character == '"');
            let symbol = self.symbol_table.command(character).filter(|_| runs);
            self.tokens.push(role.at_character(offset, character).referring_to(symbol));
        }
    }
}
