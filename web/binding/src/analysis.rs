//! What can be said of a file without running it.

use esorun_toolkit::internal::description::{Description, Role, Symbol};
use esorun_toolkit::internal::editor;
use esorun_toolkit::internal::editor::Utf16;
use esorun_toolkit::internal::options::{Argument, Arguments, Site};
use esorun_toolkit::internal::text::visible;
use esorun_toolkit::{Limits, Program, Source};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::catalog::Entry;
use crate::job::Job;
use crate::message::{Message, Messenger};
use crate::positions::Extent;

/// The most of a program's own definitions that are listed.
const MAX_DEFINITIONS: usize = 200;
/// The most coloured ranges. The page applies them all at each keystroke, so any text after them
/// gets no colours.
const MAX_COLOURS: usize = 30_000;
/// The commands that every path through a grid is drawn with.
const ARROWS: [&str; 4] = [">", "<", "^", "v"];

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Analysis {
    colours: Vec<Colour>,
    findings: Vec<Message>,
    /// What the file itself and its modules define.
    definitions: Vec<Entry>,
    /// The keys under the editor of a grid.
    palette: Vec<Entry>,
    /// The switches that only its `#!` line turns on.
    fixed_switches: Vec<String>,
}

#[derive(Serialize, Tsify)]
pub struct Colour {
    extent: Extent,
    /// A role of the description, in lower case.
    role: String,
}

/// The answer to a hover or a completion: symbols, and the text that they explain or could replace.
#[derive(Serialize, Tsify)]
pub struct SymbolsAt {
    extent: Extent,
    entries: Vec<Entry>,
}

#[wasm_bindgen]
pub fn analyse(job: Ts<Job>) -> Result<Ts<Analysis>, JsError> {
    let job = job.to_rust()?;
    let messenger = Messenger::new(&job.files);
    let (program, limits) = match job.program() {
        Ok(settled) => settled,
        Err(fault) => {
            let findings = vec![messenger.message(&fault)];
            return Ok(Analysis { findings, ..Analysis::default() }.into_ts()?);
        }
    };
    let description = program.describe();
    let own = description
        .symbols
        .iter()
        .filter(|symbol| symbol.defined_in.is_own())
        .take(MAX_DEFINITIONS);
    let in_force = Arguments::giving(program.options(), &Limits::default());
    let in_force = in_force.only(|row| row.may_stand_at(Site::Link));
    let mut fixed_switches: Vec<_> = in_force.iter().map(Argument::as_switch).collect();
    fixed_switches.retain(|name| !job.file().options.contains(name));
    let notes = program.notes();
    let mut analysis = Analysis {
        colours: colours(&description, program.source()),
        definitions: own.map(|symbol| entry(symbol, program.source())).collect(),
        palette: palette(&description, program.source()),
        fixed_switches,
        findings: Vec::new(),
    };
    if !job.file().is_blank() {
        let faults = program.check(&limits);
        analysis.findings.extend(faults.iter().map(|fault| messenger.message(fault)));
        analysis.findings.extend(notes.iter().map(|note| messenger.note(note)));
    }
    Ok(analysis.into_ts()?)
}

/// The arrows, and then the commands that few keyboards have. A library's commands are there only
/// if the program imports that library, so that every key works.
fn palette(description: &Description, source: &Source) -> Vec<Entry> {
    let standard = || description.symbols.iter().filter(|symbol| !symbol.defined_in.is_own());
    let arrows = ARROWS.iter().filter_map(|&arrow| standard().find(|symbol| symbol.name == arrow));
    let is_rare = |symbol: &&Symbol| !symbol.name.is_ascii() && symbol.name.chars().count() == 1;
    arrows.chain(standard().filter(is_rare)).map(|symbol| entry(symbol, source)).collect()
}

/// Neighbours with one role are joined.
fn colours(description: &Description, source: &Source) -> Vec<Colour> {
    let units = Utf16::of(source.text());
    let runs = description.tokens.chunk_by(|a, b| a.role == b.role && a.range.end == b.range.start);
    let name = |role: Role| format!("{role:?}").to_ascii_lowercase();
    runs.take(MAX_COLOURS)
        .map(|run| Colour {
            extent: Extent::new(&units, run[0].range.start..run[run.len() - 1].range.end),
            role: name(run[0].role),
        })
        .collect()
}

fn entry(symbol: &Symbol, source: &Source) -> Entry {
    Entry {
        name: visible(&symbol.name).into(),
        effect: symbol.effect.clone(),
        summary: visible(&symbol.summary).into(),
        origin: editor::origin(symbol, source),
    }
}

/// What the character at `position` means.
#[wasm_bindgen]
pub fn help(job: Ts<Job>, position: usize) -> Result<Option<Ts<SymbolsAt>>, JsError> {
    symbols_at(job, position, |description, _, offset| {
        let (range, symbol) = editor::help_at(description, offset)?;
        Some((range, vec![symbol]))
    })
}

#[wasm_bindgen]
pub fn complete(
    job: Ts<Job>,
    position: usize,
    asked: bool,
) -> Result<Option<Ts<SymbolsAt>>, JsError> {
    symbols_at(job, position, |description, program, offset| {
        let found = editor::complete(description, program.source().text(), offset, asked)?;
        Some((found.range, found.symbols))
    })
}

type Found<'a> = Option<(std::ops::Range<usize>, Vec<&'a Symbol>)>;

fn symbols_at(
    job: Ts<Job>,
    position: usize,
    find: impl for<'a> FnOnce(&'a Description, &Program, usize) -> Found<'a>,
) -> Result<Option<Ts<SymbolsAt>>, JsError> {
    let Ok((program, _)) = job.to_rust()?.program() else { return Ok(None) };
    let source = program.source();
    let units = Utf16::of(source.text());
    let description = program.describe();
    let found =
        find(&description, &program, units.offset_after(position)).map(|(range, symbols)| {
            let entries = symbols.into_iter().map(|symbol| entry(symbol, source)).collect();
            SymbolsAt { extent: Extent::new(&units, range), entries }
        });
    Ok(found.map(|found| found.into_ts()).transpose()?)
}
