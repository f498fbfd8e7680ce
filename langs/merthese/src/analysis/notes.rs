//! What may surprise a newcomer, but is no fault.
//!
//! `check` reports none of this. Any text is a comment in Merthese and may have the letters of other
//! modules, and a program may share a letter between modules on purpose.

use esorun_common::engine::{Fix, quoted};
use esorun_common::{Diagnostic, Place, Source};

use super::Analysis;
use super::script::{Part, Script};
use crate::Options;
use crate::module::Modules;
use crate::operator::{Op, TABLE};

/// Notes on letters that two loaded modules share, and on operators whose module is not loaded.
pub fn notes(source: &Source, options: &Options) -> Vec<Diagnostic> {
    let Ok(modules) = options.modules() else { return Vec::new() };
    let mut notes = shared_letters(source, modules.clone(), options.imdb);
    notes.extend(unloaded_operators(source, &Analysis::of(source, modules, options.imdb)));
    notes
}

/// A note for each letter that a module of the program's shares with a loaded standard module, at
/// the line that defines the letter.
fn shared_letters(source: &Source, modules: Modules, imdb: bool) -> Vec<Diagnostic> {
    let mut script = Script::new(source, modules, imdb);
    let mut noted = Vec::new();
    let mut notes = Vec::new();
    while let Some(part) = script.next() {
        let Part::Code(_) = part else { continue };
        for &(standard, _, operator) in TABLE {
            let choices = operator.name.chars().next().and_then(|c| script.modules.choices.get(&c));
            // The standard operators come first among the picks.
            let picks = choices.map_or(&[][..], |choices| &choices.picks);
            let Some(Op::Print(own) | Op::Run(own)) = picks.last() else { continue };
            if noted.contains(&operator.name) || !picks.contains(&standard) {
                continue;
            }
            noted.push(operator.name);
            let (name, module) = (quoted(operator.name), operator.effect);
            let message = format!(
                "{name} is also an operator of the module {module}, so each use picks one of them at random"
            );
            let hint = format!("choose another letter, or this one may {}", operator.summary);
            let start = first_non_blank(source.text(), own.range().start);
            let place = Place::new(source, start..start + operator.name.len());
            notes.push(*Diagnostic::warning(message).hint(hint).at(place));
        }
    }
    notes
}

/// The offset of the first character that is not blank, in the line that has `offset`.
fn first_non_blank(text: &str, offset: usize) -> usize {
    let before = text[..offset].rsplit('\n').next().unwrap_or_default();
    offset - before.trim_start().len()
}

/// A note for each standard operator that a run only ever ignores, at its first place.
fn unloaded_operators(source: &Source, analysis: &Analysis) -> Vec<Diagnostic> {
    let mut noted = Vec::new();
    let mut notes = Vec::new();
    for (offset, this) in analysis.uses.iter().enumerate() {
        let is_only_ignored = this.is_ignored && this.meaning.is_none() && !this.is_number;
        let name = source.text().get(offset..=offset).filter(|_| is_only_ignored);
        let Some(name) = name.filter(|name| !noted.contains(name)) else { continue };
        noted.push(name);
        if let Some((.., operator)) = TABLE.iter().find(|(.., operator)| operator.name == name) {
            let module = operator.effect;
            let message = format!(
                "{} does nothing here, since the module {module} is not loaded",
                quoted(name)
            );
            let note = Diagnostic::warning(message)
                .hint(format!("with {module}, it would {}", operator.summary))
                .with_fix(Fix::AddOption(format!("--extend={module}")));
            notes.push(*note.at(Place::new(source, offset..offset + 1)));
        }
    }
    notes
}
