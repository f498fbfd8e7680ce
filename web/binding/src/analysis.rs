//! What can be said of a sheet without running it.

use esorun_toolkit::internal::{self, Description, Home, Role, Term, switched_on, visible};
use esorun_toolkit::{Program, Source};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::catalog::Entry;
use crate::job::Job;
use crate::message::{Message, Messenger};
use crate::positions::{Extent, Positions};

/// The most of a program's own definitions that are listed.
const MAX_DEFINITIONS: usize = 200;
/// The page takes these in at each keystroke, so text beyond them stays plain.
const MAX_COLOURS: usize = 30_000;

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Analysis {
    colours: Vec<Colour>,
    findings: Vec<Message>,
    /// What the sheet itself and its modules define.
    definitions: Vec<Entry>,
    /// The names of the other sheets that it needs.
    imports: Vec<String>,
    /// The switches that only its `#!` line turns on.
    fixed_switches: Vec<String>,
}

#[derive(Serialize, Tsify)]
pub struct Colour {
    extent: Extent,
    /// A role of the description, in lower case.
    role: String,
}

/// Terms, and the text that they explain or could replace.
#[derive(Serialize, Tsify)]
pub struct Advice {
    extent: Extent,
    entries: Vec<Entry>,
}

#[wasm_bindgen]
pub fn analyse(job: Ts<Job>) -> Result<Ts<Analysis>, JsError> {
    let job = job.to_rust()?;
    let messenger = Messenger::new(job.sheet());
    let (program, limits) = match job.program() {
        Ok(settled) => settled,
        Err(fault) => {
            let findings = vec![messenger.message(&fault)];
            return Ok(Analysis { findings, ..Analysis::default() }.into_ts()?);
        }
    };
    let description = program.describe();
    let own = description.terms.iter().filter(|term| term.home.is_own()).take(MAX_DEFINITIONS);
    let is_imported = |name: &String| {
        let mut homes = description.terms.iter().map(|term| &term.home);
        homes.any(|home| matches!(home, Home::Import(place) if place.file == *name))
    };
    let mut fixed_switches = switched_on(&program.options().dialect);
    fixed_switches.retain(|name| !job.sheet().options.contains(name));
    let analysis = Analysis {
        colours: colours(&description, program.source()),
        definitions: own.map(|term| entry(term, program.source())).collect(),
        imports: job.sheets.iter().map(|sheet| sheet.name.clone()).filter(is_imported).collect(),
        fixed_switches,
        findings: program.check(&limits).iter().map(|found| messenger.message(found)).collect(),
    };
    Ok(analysis.into_ts()?)
}

/// Neighbours with one role are joined.
fn colours(description: &Description, source: &Source) -> Vec<Colour> {
    let positions = Positions::new(source.text());
    let runs =
        description.stretches.chunk_by(|a, b| a.role == b.role && a.range.end == b.range.start);
    let name = |role: Role| format!("{role:?}").to_ascii_lowercase();
    runs.take(MAX_COLOURS)
        .map(|run| Colour {
            extent: positions.extent(run[0].range.start..run[run.len() - 1].range.end),
            role: name(run[0].role),
        })
        .collect()
}

fn entry(term: &Term, source: &Source) -> Entry {
    Entry {
        name: visible(&term.name).into(),
        effect: term.effect.clone(),
        summary: visible(&term.summary).into(),
        origin: internal::origin(term, source),
    }
}

/// What the character at `position` means.
#[wasm_bindgen]
pub fn help(job: Ts<Job>, position: usize) -> Result<Option<Ts<Advice>>, JsError> {
    advise(job, position, |description, _, offset| {
        let (range, term) = internal::help_at(description, offset)?;
        Some((range, vec![term]))
    })
}

#[wasm_bindgen]
pub fn complete(job: Ts<Job>, position: usize, asked: bool) -> Result<Option<Ts<Advice>>, JsError> {
    advise(job, position, |description, program, offset| {
        let found = internal::complete(description, program.source().text(), offset, asked)?;
        Some((found.range, found.terms))
    })
}

type Found<'a> = Option<(std::ops::Range<usize>, Vec<&'a Term>)>;

fn advise(
    job: Ts<Job>,
    position: usize,
    find: impl for<'a> FnOnce(&'a Description, &Program, usize) -> Found<'a>,
) -> Result<Option<Ts<Advice>>, JsError> {
    let Ok((program, _)) = job.to_rust()?.program() else { return Ok(None) };
    let source = program.source();
    let positions = Positions::new(source.text());
    let description = program.describe();
    let advice = find(&description, &program, positions.offset(position)).map(|(range, terms)| {
        let entries = terms.into_iter().map(|term| entry(term, source)).collect();
        Advice { extent: positions.extent(range), entries }
    });
    Ok(advice.map(|advice| advice.into_ts()).transpose()?)
}
