//! Renaming a codebox, in one program and all that it imports.
//!
//! If the first character of the name changes, so must every cell that calls the box. Such a cell
//! must be certain to be a call, and nothing else: no comment, and never part of a string.

use std::collections::BTreeMap;

use esorun_common::engine::{
    Change, Core, Fault, FileChanges, RenameRequest, character_name, fix_error_first,
};
use esorun_common::{Diagnostic, Place, Settings, Sources, Span};

use crate::Options;
use crate::analysis::{Analysis, Reach};
use crate::codebox::Codebox;
use crate::command::Command;
use crate::import::{File, Loader};
use crate::program::Program;

/// Lines of a codebox, counted from its top border.
const NAME_LINE: usize = 1;
const ENTRY_LINE: usize = 2;

/// Text for a span of the loaded sources.
type Rewrite = (Span, String);

/// Renames a codebox in its name row. If its first character changes, so do all its calls.
pub fn rename(request: &RenameRequest<'_>, options: &Options) -> Result<Vec<FileChanges>, Fault> {
    let name = request.new_name.trim();
    let (Some(old), Some(new)) = (request.symbol.name.chars().next(), name.chars().next()) else {
        return Err(Diagnostic::error("only the main codebox has a blank name"));
    };
    let mut core = Core::new(&Settings::default());
    let loader = Loader::load(&mut core, options.imports.as_deref(), request.source.clone())?;
    let definitions = loader.definitions();
    let Loader { files, errors, .. } = loader;
    let sources = &core.sources;
    if let Some(error) = errors.first().map(|error| &**error).or(core.pending.first()) {
        return Err(fix_error_first(error));
    }
    let program = Program::link(definitions, sources);
    let analysis = Analysis::of(&program, sources);
    let Some(index) = program.codeboxes.iter().position(|codebox| codebox.key() == Some(old))
    else {
        return Err(Diagnostic::error("its codebox has gone"));
    };
    let codebox = &program.codeboxes[index];
    if let Some(place) = may_run('!', index, &analysis) {
        return Err(Diagnostic::error("this `!` may write out the name").at(place));
    }

    let mut rewrites = with_new_name(codebox, name, sources);
    if new != old {
        check_command(new, codebox, &files, sources)?;
        let mut indices = 0..program.codeboxes.len();
        if let Some(place) = indices.find_map(|index| may_run(new, index, &analysis)) {
            let reason = format!("this {} would become a call", character_name(new));
            return Err(Diagnostic::error(reason).at(place));
        }
        let calls = calls(old, &analysis)?;
        rewrites.extend(calls.into_iter().map(|call| (call, new.into())));
    }
    Ok(by_file(rewrites, sources))
}

/// A cell of the codebox `index` that holds `character`, and may run as a command.
fn may_run(character: char, index: usize, analysis: &Analysis<'_>) -> Option<Place> {
    let Analysis { program, sources, .. } = analysis;
    let is_incomplete = analysis.codeboxes[index].is_incomplete;
    let cells = program.cells(program.areas[index]).iter();
    let cells = cells.filter(|cell| cell.character == character && cell.command != Command::Edge);
    let mut offsets = cells.map(|cell| cell.offset as usize);
    let offset = offsets.find(|&offset| is_incomplete || analysis.reach(offset).as_command)?;
    Some(sources.place(sources.character(offset)))
}

/// Fails unless `codebox` would be the only one for its old command and for the `new` one.
fn check_command(
    new: char,
    codebox: &Codebox,
    files: &[File],
    sources: &Sources,
) -> Result<(), Fault> {
    if Command::base(new).is_some() {
        return Err(Diagnostic::error(format!("{} is a base command", character_name(new))));
    }
    if new == '#' {
        return Err(Diagnostic::error("a row of calls to `#` could be taken for a border"));
    }
    for other in files.iter().flat_map(File::codeboxes).filter(|other| other.span != codebox.span) {
        if let Some(key) = other.key().filter(|&key| key == new || Some(key) == codebox.key()) {
            let reason = format!("another codebox is called by {}", character_name(key));
            return Err(Diagnostic::error(reason).at(sources.place(other.name_span)));
        }
    }
    Ok(())
}

/// The cells that call `command`.
fn calls(command: char, analysis: &Analysis<'_>) -> Result<Vec<Span>, Fault> {
    let Analysis { program, sources, .. } = analysis;
    let mut calls = Vec::new();
    for (&area, summary) in program.areas.iter().zip(&analysis.codeboxes) {
        let cells = program.cells(area);
        let is_bundled = sources.source(program.codeboxes[area.codebox as usize].span).is_bundled();
        let may_be_quoted =
            summary.is_incomplete && cells.iter().any(|cell| cell.command == Command::Quote);
        for cell in cells.iter().filter(|it| it.character == command && it.command != Command::Edge)
        {
            let offset = cell.offset as usize;
            let doubt = match analysis.reach(offset) {
                _ if is_bundled => "is in a bundled library",
                _ if may_be_quoted => "may be part of a string, as its path cannot be foreseen",
                Reach { as_command: false, .. } if summary.is_incomplete => {
                    "may be a comment, as the path to it cannot be foreseen"
                }
                Reach { as_command: false, .. } => continue,
                Reach { as_text: true, .. } => "is part of a string too",
                Reach { .. } => {
                    calls.push(sources.character(offset));
                    continue;
                }
            };
            let reason = format!("this {} {doubt}", character_name(command));
            return Err(Diagnostic::error(reason).at(sources.place(sources.character(offset))));
        }
    }
    Ok(calls)
}

/// Puts `name` in the name row. A box that is too narrow for it grows to the right.
fn with_new_name(codebox: &Codebox, name: &str, sources: &Sources) -> Vec<Rewrite> {
    let length = name.chars().count();
    let width = codebox.width.max(length);
    let old = sources.text(codebox.name_span);
    let indentation = old.chars().take_while(|c| c.is_whitespace()).count().min(width - length);
    let label =
        format!("{}{name}{}", " ".repeat(indentation), " ".repeat(width - length - indentation));

    let mut rewrites = vec![(codebox.name_span, label)];
    let lines: Vec<_> = sources.text(codebox.span).split_inclusive('\n').collect();
    let mut start = codebox.span.range().start;
    for (number, line) in lines.iter().enumerate().filter(|_| width > codebox.width) {
        let filler = match number {
            _ if number == 0 || number == lines.len() - 1 => Some("#"),
            NAME_LINE => None,
            ENTRY_LINE => Some("="),
            _ => Some(" "),
        };
        let before_last = Span::new(start + line.trim_end().len() - 1, 0);
        rewrites.extend(filler.map(|filler| (before_last, filler.repeat(width - codebox.width))));
        start += line.len();
    }
    rewrites
}

fn by_file(rewrites: Vec<Rewrite>, sources: &Sources) -> Vec<FileChanges> {
    let mut files: BTreeMap<&str, Vec<Change>> = BTreeMap::new();
    for (span, text) in rewrites {
        let (base, source) = sources.find(span);
        let range = span.range().start - base..span.range().end - base;
        files.entry(source.name()).or_default().push(Change { range, text });
    }
    files.into_iter().map(|(file, changes)| FileChanges { file: file.into(), changes }).collect()
}
