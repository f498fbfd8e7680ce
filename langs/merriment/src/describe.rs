//! What each line of a source is, and each cell of its codeboxes.

use std::collections::HashMap;

use esorun_common::engine::{Core, Role, Stretch};
use esorun_common::{Settings, Source};

use crate::Options;
use crate::codebox::{Drawing, Line, Piece, pieces};
use crate::command::Command;
use crate::import::Loader;
use crate::program::Program;
use crate::reach::{Reach, survey};

/// Describes any text, finished or not. It reads the imports, to learn where their commands lead.
pub fn describe(source: &Source, options: &Options) -> Vec<Stretch> {
    let (base, reaches) = reaches(source, options).unwrap_or_default();
    let mut stretches = Vec::new();
    for piece in pieces(source) {
        match piece {
            Piece::Other(line) if line.import().is_some() => {
                framed(line, &mut stretches, |name| vec![Role::Use.at(name.range())]);
            }
            Piece::Other(line) => stretches.push(Role::Comment.at(line.range())),
            Piece::Drawing(drawing) => {
                let reach = reaches.get(&(base + drawing.top.start));
                codebox(&drawing, base, reach, &mut stretches);
            }
        }
    }
    stretches.retain(|stretch| !stretch.range.is_empty());
    stretches
}

/// The offset at which `source` was loaded, and for the offset of each box that counts, its reach.
fn reaches(source: &Source, options: &Options) -> Option<(usize, HashMap<usize, Reach>)> {
    let mut core = Core::new(&Settings::default());
    let loader = Loader::load(&mut core, options.imports.as_deref(), source.clone()).ok()?;
    let base = loader.files[0].base;
    let program = Program::link(loader.definitions(), &core.sources);
    let starts = program.codeboxes.iter().map(|codebox| codebox.span.range().start);
    Some((base, starts.zip(survey(&program, &core.sources)).collect()))
}

fn codebox(
    drawing: &Drawing<'_>,
    base: usize,
    reach: Option<&Reach>,
    stretches: &mut Vec<Stretch>,
) {
    stretches.push(Role::Frame.at(drawing.top.range()));
    for (number, &row) in drawing.rows.iter().enumerate() {
        match number {
            _ if row.inside().is_none() => {}
            0 => framed(row, stretches, |name| vec![Role::Definition.at(name.range())]),
            1 => stretches.push(Role::Frame.at(row.range())),
            _ => framed(row, stretches, |code| cells(code, base, reach)),
        }
    }
    stretches.extend(drawing.bottom.map(|bottom| Role::Frame.at(bottom.range())));
}

/// A line with one byte of frame at each end.
fn framed(
    line: Line<'_>,
    stretches: &mut Vec<Stretch>,
    describe: impl Fn(Line<'_>) -> Vec<Stretch>,
) {
    let inside = Line { start: line.start + 1, text: &line.text[1..line.text.len() - 1] };
    stretches.push(Role::Frame.at(line.start..inside.start));
    stretches.extend(describe(inside));
    stretches.push(Role::Frame.at(inside.range().end..line.range().end));
}

/// With no `reach`, as in a box that is ragged or replaced, every cell is taken for code.
fn cells(row: Line<'_>, base: usize, reach: Option<&Reach>) -> Vec<Stretch> {
    let cell = |(index, character): (usize, char)| {
        let offset = row.start + index;
        let is_text = reach.and_then(|reach| reach.is_text.get(&(base + offset)));
        let role = match (is_text, Command::base(character)) {
            (Some(true), _) => Role::Text,
            (_, Some(Command::Nothing)) => return None,
            (None, _) if reach.is_some_and(|reach| !reach.is_lost) => Role::Comment,
            (_, Some(Command::Digit(_))) => Role::Number,
            (_, Some(_)) => Role::Operator,
            (_, None) => Role::Use,
        };
        Some(role.at_character(offset, character))
    };
    row.text.char_indices().filter_map(cell).collect()
}
