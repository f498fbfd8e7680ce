//! Operators that a program uses without loading their module.

use esorun_common::engine::{Fix, quoted};
use esorun_common::{Diagnostic, Place, Source};

use super::Analysis;
use crate::Options;
use crate::operator::TABLE;

/// A note for each standard operator that a run only ever ignores, at its first place.
///
/// `check` does not report these, since any text is a comment in Merthese and may have such letters.
pub fn unloaded_operators(source: &Source, options: &Options) -> Vec<Diagnostic> {
    let Ok(modules) = options.modules() else { return Vec::new() };
    let analysis = Analysis::of(source, modules, options.imdb);
    let mut noted = Vec::new();
    let mut notes = Vec::new();
    for (offset, this) in analysis.uses.iter().enumerate() {
        let is_only_ignored = this.is_ignored && this.meaning.is_none() && !this.is_number;
        let name = source.text().get(offset..=offset).filter(|_| is_only_ignored);
        let Some(name) = name.filter(|name| !noted.contains(name)) else { continue };
        noted.push(name);
        if let Some((_, operator)) = TABLE.iter().find(|(_, operator)| operator.name == name) {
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
