//! Finding faults without running.

use std::ops::Range;

use esorun_common::engine::{Core, Fault, MAX_FINDINGS, quoted};
use esorun_common::{Diagnostic, Place, Settings, Source};

use super::script::{Part, Script};
use crate::Options;
use crate::directive::{Directive, directives};
use crate::operator::DIRECTIVES;

/// Everything that can be known to be wrong with a program without running it.
pub fn check(source: Source, options: &Options, settings: &Settings) -> Vec<Diagnostic> {
    let mut core = Core::new(settings);
    let loaded = options.modules().and_then(|modules| Ok((modules, core.add_source(source)?)));
    let (modules, (_, source)) = match loaded {
        Ok(loaded) => loaded,
        Err(error) => return vec![*error],
    };
    let placed = |mut finding: Fault, directive: &Directive| {
        finding.place.get_or_insert_with(|| Place::new(&source, directive.line.clone()));
        *finding
    };
    let mut findings = core.pending;
    if !options.imdb {
        let disabled = directives(&source, source.start()).take(MAX_FINDINGS);
        findings.extend(disabled.map(|directive| placed(directive.disabled_warning(), &directive)));
        return findings;
    }
    for part in Script::new(&source, modules, true) {
        let room = MAX_FINDINGS.saturating_sub(findings.len());
        match part {
            _ if room == 0 => break,
            Part::Code(code) => findings.extend(near_misses(&source, code).take(room)),
            Part::Directive(directive, error) => {
                findings.extend(error.map(|error| placed(error, &directive)));
            }
        }
    }
    findings
}

/// The lines of `code` that would be directives but for their spelling or their indentation.
fn near_misses(source: &Source, code: Range<usize>) -> impl Iterator<Item = Diagnostic> {
    let names = DIRECTIVES.map(|(_, operator)| operator.name);
    let mut end = code.start;
    source.text()[code].split_inclusive('\n').filter_map(move |line| {
        end += line.len();
        let word = line.split_whitespace().next().filter(|word| word.starts_with('#'))?;
        let message = format!("{} is no directive here, so its line runs as code", quoted(word));
        let warning = Diagnostic::warning(message);
        let warning = match names.contains(&word) {
            true => warning.hint("a directive starts in the first column"),
            false => warning.suggesting(word, names),
        };
        let start = end - line.trim_start().len();
        let place = || Place::new(source, start..start + word.len());
        warning.hint.is_some().then(|| *warning.at(place()))
    })
}
