//! Finding faults without running.
//!
//! Punctuation that is no operator is an error on the [certain path](super::path). In other code it
//! gets a warning, and in a quote that may be text, nothing.

use esorun_common::engine::{Advice, Core, Fault, Fix, MAX_FINDINGS};
use esorun_common::{Diagnostic, Place, Settings, Source};

use super::path::Path;
use super::{Analysis, Contents, Letters, Purpose};
use crate::operator::{Action, in_prelude, not_an_operator};
use crate::options::Options;
use crate::parse::bracket_errors;

/// Everything that can be known to be wrong with a program without running it.
pub fn check(source: Source, settings: &Settings) -> Vec<Diagnostic> {
    // The caller may load the prelude or not, so only what holds in both cases is reported.
    let with_prelude = check_with(source.clone(), &Options { prelude: true }, settings);
    let mut findings = check_with(source, &Options { prelude: false }, settings);
    findings.retain(|finding| with_prelude.contains(finding));
    findings
}

/// The same, for a program that is loaded with `options`.
pub fn check_with(source: Source, options: &Options, settings: &Settings) -> Vec<Diagnostic> {
    let mut core = Core::new(settings);
    let source = match core.add_source(source) {
        Ok((_, source)) => source,
        Err(error) => return vec![*error],
    };
    let analysis = Analysis::of(&source, options);
    let mut faults = Vec::new();
    if !analysis.brackets_match() {
        faults.extend(bracket_errors(&source).take(MAX_FINDINGS));
    } else if may_have_finding(&analysis) {
        let path = analysis.path();
        let certain = path.non_operators.iter().map(|(&at, &code)| (not_an_operator(code), at));
        let all = certain.chain(possible_non_operators(&analysis, &path));
        let all = all.chain(missed_combinators(&source, &path)).take(MAX_FINDINGS);
        faults.extend(all.map(|(fault, at)| fault.at(Place::new(&source, at..at + 1))));
    }
    core.pending.into_iter().chain(faults.into_iter().map(|fault| *fault)).collect()
}

/// Whether there is any character that a finding could be about. Most programs have none, and so
/// need not be followed.
fn may_have_finding(analysis: &Analysis<'_>) -> bool {
    analysis.live_characters().any(|(_, character)| match Action::of(character as i64) {
        Action::Letter => !analysis.has_prelude && in_prelude(character).takes_quote(),
        action => action == Action::Unknown,
    })
}

/// The punctuation that is no operator, in code that may run.
fn possible_non_operators<'a>(
    analysis: &'a Analysis<'_>,
    path: &'a Path,
) -> impl Iterator<Item = (Fault, usize)> {
    // The body of a letter that is never used may well be a note.
    let used: Letters = analysis.live_characters().map(|(_, character)| character).collect();
    let mut may_run = Vec::with_capacity(analysis.quotes.len());
    for quote in &analysis.quotes {
        let is_called = !matches!(quote.purpose, Purpose::Body(letter) if !used.contains(letter));
        let parent_may_run = quote.parent.is_none_or(|parent| may_run[parent as usize]);
        may_run.push(
            !path.is_whole && quote.contents == Contents::Code && is_called && parent_may_run,
        );
    }
    analysis.live_characters().filter_map(move |(element, character)| {
        let (offset, code) = (element.offset as usize, character as i64);
        let is_possible = Action::of(code) == Action::Unknown
            && may_run[element.quote? as usize]
            && !path.non_operators.contains_key(&offset);
        is_possible.then(|| (not_an_operator(code).only_if("this quote runs"), offset))
    })
}

/// The letters that look like the prelude's combinators, in a program that does not load it.
fn missed_combinators(source: &Source, path: &Path) -> impl Iterator<Item = (Fault, usize)> {
    let prelude_breaks_it =
        || !path.fails && Analysis::of(source, &Options { prelude: true }).path().fails;
    let are_meant = !path.missed_combinators.is_empty() && !prelude_breaks_it();
    path.missed_combinators.iter().filter(move |_| are_meant).map(|&offset| {
        let letter = &source.text()[offset..=offset];
        let message = format!("`{letter}` is not defined, so it only pushes its letter");
        let warning = Diagnostic::warning(message).advising(Advice::LoadPrelude);
        (warning.with_fix(Fix::AddOption("--prelude".into())), offset)
    })
}
