//! What each line of a source is, and each cell of its codeboxes.

use std::collections::HashMap;

use esorun_common::engine::{Core, Description, Role, Stretch, Symbol, TermKind};
use esorun_common::{Settings, Source};

use super::symbol_table::Glossary;
use crate::Options;
use crate::analysis::reachability::{Reach, survey};
use crate::codebox::{Codebox, Drawing, Line, Piece, pieces};
use crate::command::Command;
use crate::import::Loader;
use crate::machine::{all_modules, has_drawing};
use crate::program::Program;

/// Describes any text, finished or not. It reads the imports, to learn where their commands lead.
pub fn describe(source: &Source, options: &Options) -> Description {
    let is_snippet = options.snippet && !has_drawing(source);
    let mut describer = Describer::load(source, options, is_snippet).unwrap_or_default();
    if is_snippet {
        let row = Line { start: source.start(), text: &source.text()[source.start()..] };
        describer.cells(row, row.start);
    } else {
        pieces(source).for_each(|piece| describer.piece(piece));
    }
    describer.stretches.retain(|stretch| !stretch.range.is_empty());
    let Describer { stretches, symbols, glossary, .. } = describer;
    Description { stretches, terms: glossary.terms, symbols, has_words: false }
}

#[derive(Default)]
struct Describer {
    /// The offset at which the source was loaded.
    base: usize,
    /// For the offset of each box that counts, its reach.
    reaches: HashMap<usize, Reach>,
    glossary: Glossary,
    stretches: Vec<Stretch>,
    symbols: Vec<Symbol>,
}

impl Describer {
    fn load(source: &Source, options: &Options, is_snippet: bool) -> Option<Self> {
        let mut core = Core::new(&Settings::default());
        let first = if is_snippet { all_modules() } else { source.clone() };
        let loader = Loader::load(&mut core, options.imports.as_deref(), first).ok()?;
        let mut definitions = loader.definitions();
        let files = loader.files;
        let mut base = files[0].base;
        if is_snippet {
            (base, _) = core.add_source(source.clone()).ok()?;
            definitions.insert(None, Codebox::snippet(base, source).into());
        }
        let glossary = Glossary::new(base, &files, &definitions, &core.sources);
        let program = Program::link(definitions, &core.sources);
        let starts = program.codeboxes.iter().map(|codebox| codebox.span.range().start);
        let reaches = starts.zip(survey(&program, &core.sources)).collect();
        Some(Self { base, reaches, glossary, ..Self::default() })
    }

    fn piece(&mut self, piece: Piece<'_>) {
        match piece {
            Piece::Other(line) if line.import().is_some() => {
                let term = self.glossary.module(line.text);
                self.framed(line, |describer, name| {
                    describer.stretches.push(Role::Use.at(name.range()).referring_to(term));
                });
            }
            Piece::Other(line) => self.stretches.push(Role::Comment.at(line.range())),
            Piece::Drawing(drawing) => self.codebox(&drawing),
        }
    }

    fn codebox(&mut self, drawing: &Drawing<'_>) {
        self.stretches.push(Role::Frame.at(drawing.top.range()));
        for (number, &row) in drawing.rows.iter().enumerate() {
            match number {
                _ if row.inside().is_none() => {}
                0 => self.framed(row, |describer, name| describer.name(name, drawing)),
                1 => self.stretches.push(Role::Frame.at(row.range())),
                _ => self.framed(row, |describer, code| describer.cells(code, drawing.top.start)),
            }
        }
        self.stretches.extend(drawing.bottom.map(|bottom| Role::Frame.at(bottom.range())));
    }

    /// A line with one byte of frame at each end.
    fn framed(&mut self, line: Line<'_>, describe: impl FnOnce(&mut Self, Line<'_>)) {
        let inside = Line { start: line.start + 1, text: &line.text[1..line.text.len() - 1] };
        self.stretches.push(Role::Frame.at(line.start..inside.start));
        describe(self, inside);
        self.stretches.push(Role::Frame.at(inside.range().end..line.range().end));
    }

    fn name(&mut self, row: Line<'_>, drawing: &Drawing<'_>) {
        let name = row.trimmed();
        let whole = drawing.range();
        self.symbols.push(Symbol { name: name.range(), whole, kind: TermKind::Command });
        let term = self.glossary.defined_at(name);
        self.stretches.push(Role::Definition.at(name.range()).referring_to(term));
    }

    /// A row of the box that starts at `start`. In a box that is ragged or replaced, and so has no
    /// reach, every cell is taken for code.
    fn cells(&mut self, row: Line<'_>, start: usize) {
        let reach = self.reaches.get(&(self.base + start));
        for (index, character) in row.text.char_indices() {
            let offset = row.start + index;
            let is_text = reach.and_then(|reach| reach.is_text.get(&(self.base + offset)));
            let role = match (is_text, Command::base(character)) {
                (Some(true), _) => Role::Text,
                _ if matches!(character, ' ' | '\n') => continue,
                (None, _) if reach.is_some_and(|reach| !reach.is_lost) => Role::Comment,
                (_, Some(Command::Digit(_))) => Role::Number,
                (_, Some(_)) => Role::Operator,
                (_, None) => Role::Use,
            };
            let runs = role != Role::Comment && (role != Role::Text || character == '"');
            let term = self.glossary.command(character).filter(|_| runs);
            self.stretches.push(role.at_character(offset, character).referring_to(term));
        }
    }
}
