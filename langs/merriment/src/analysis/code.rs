//! Which cells coverage expects to run.
//!
//! They are those that a path can reach. If a box turns in a way that cannot be foreseen, a run that
//! read nothing has shown all its turns. Without such a run, each command and each string counts.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use esorun_common::Source;
use esorun_common::engine::{Code, IsCode, Observe, Observed};

use super::steering::Assumptions;
use super::{Analysis, Reach};
use crate::Options;
use crate::codebox::{Codebox, Line, RawCodebox, Section, sections};
use crate::command::Command;
use crate::import::File;
use crate::lenient::Loaded;
use crate::options::is_snippet;
use crate::pointer::Pointer;
use crate::program::Program;

/// The code of a program or a module, and that of everything that it imports.
pub fn code<'a>(source: &Source, options: &Options, observe: Observe<'a>) -> Vec<Code> {
    let Some(Loaded { core, files, definitions, base }) = Loaded::new(source, options) else {
        return Vec::new();
    };
    let sources = &core.sources;
    let is_replaced = |codebox: &&Rc<Codebox>| {
        definitions.get(&codebox.key()).is_none_or(|chosen| !Rc::ptr_eq(codebox, chosen))
    };
    let replaced = files.iter().flat_map(File::codeboxes).filter(is_replaced).cloned().collect();
    let program = Program::link_with(definitions, replaced, sources);
    let mut analysis = Analysis::of(&program, sources);
    let indices: HashMap<_, _> = program
        .codeboxes
        .iter()
        .zip(0..)
        .map(|(it, index)| (it.span.range().start, index))
        .collect();

    let code_of = |(start, loaded): (usize, &Source)| {
        let observed = observe(loaded);
        let mut file = FileCode { analysis: &mut analysis, base: start, observed };
        let (mut commands, mut definitions) = (Vec::new(), Vec::new());
        if start == base && is_snippet(source, options) {
            let row = Line::of_snippet(source);
            commands = file.commands([row], Some(0));
        } else {
            for raw in sections(loaded).filter_map(Section::codebox) {
                let index = indices.get(&(start + raw.top.start)).copied();
                commands.extend(file.commands(code_rows(&raw), index));
                definitions.extend(raw.definition());
            }
        }
        Code { source: loaded.clone(), commands, definitions, has_words: false }
    };
    sources.iter().map(code_of).collect()
}

fn code_rows<'a>(raw: &RawCodebox<'a>) -> impl Iterator<Item = Line<'a>> {
    raw.rows.iter().skip(2).filter_map(|row| row.without_walls())
}

/// The offset and the character of each cell, and whether `row` has a `"` on both sides of it.
fn cells_of(row: Line<'_>) -> impl Iterator<Item = (usize, char, bool)> {
    let quoted = row.text.find('"').unwrap_or(0)..row.text.rfind('"').unwrap_or(0);
    let cells = row.text.char_indices();
    cells.map(move |(index, character)| (row.start + index, character, quoted.contains(&index)))
}

/// One source of the program, which starts at the offset `base`.
struct FileCode<'a, 'b, 'c> {
    analysis: &'a mut Analysis<'b>,
    base: usize,
    observed: Observed<'c>,
}

impl FileCode<'_, '_, '_> {
    /// The cells in the `rows` of one box. It has no `index` in the program if it is malformed.
    fn commands<'a>(
        &mut self,
        rows: impl IntoIterator<Item = Line<'a>>,
        index: Option<usize>,
    ) -> Vec<(Range<usize>, IsCode)> {
        let is_complete = index.is_some_and(|index| self.complete(index));
        let Self { ref analysis, base, ref observed } = *self;
        let commands =
            rows.into_iter().flat_map(cells_of).filter_map(|(offset, character, is_quoted)| {
                let reach = analysis.reach(base + offset);
                let is_defined = Command::base(character).is_some()
                    || analysis.program.definitions.contains_key(&Some(character));
                let is_code = match reach {
                    Reach { as_text: true, as_command: false } => IsCode::Yes,
                    _ if matches!(character, ' ' | '\n') => return None,
                    Reach { as_command: true, .. } if is_complete || is_defined => IsCode::Yes,
                    _ if observed.has_reached(offset) => IsCode::Yes,
                    _ if is_complete || !(is_defined || is_quoted) => IsCode::No,
                    _ if observed.is_only_possible_run => IsCode::Presumably,
                    _ => IsCode::Yes,
                };
                Some((offset..offset + character.len_utf8(), is_code))
            });
        commands.collect()
    }

    /// Tries to find all that can be reached in the box at `index`, and returns whether that is known.
    fn complete(&mut self, index: usize) -> bool {
        let Self { ref mut analysis, base, ref observed } = *self;
        let program = analysis.program;
        // The program that imports a module may define the commands that it lacks.
        let assumptions =
            Assumptions { ends_at_undefined_command: !analysis.is_module, seen_turns: None };
        if analysis.codeboxes[index].is_incomplete {
            analysis.follow_steering(index, assumptions);
        }
        if analysis.codeboxes[index].is_incomplete && observed.is_only_possible_run {
            let area = program.areas[index];
            let pitch = i64::from(area.width) + 1;
            let places = program.cells(area).iter().zip(0..);
            let places: HashMap<_, _> =
                places.map(|(cell, at)| (cell.offset as usize, [at % pitch, at / pitch])).collect();
            let seen_turns = |pointer: Pointer| {
                let targets = observed.moves_from(program.cell(pointer).offset as usize - base);
                let targets = targets.filter_map(|to| places.get(&(base + to)));
                targets.map(|[x, y]| [x - i64::from(pointer.x), y - i64::from(pointer.y)]).collect()
            };
            analysis.follow_steering(
                index,
                Assumptions { seen_turns: Some(&seen_turns), ..assumptions },
            );
        }
        !analysis.codeboxes[index].is_incomplete
    }
}
