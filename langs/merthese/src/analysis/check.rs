//! Finding faults without running.

use esorun_common::engine::{Core, quoted};
use esorun_common::{Diagnostic, Place, Settings, Source};

use crate::Options;
use crate::directive::directives;
use crate::operator::DIRECTIVES;

/// The most findings that are reported.
const MAX_FINDINGS: usize = 1000;

/// Everything that can be known to be wrong with a program without running it.
pub fn check(source: Source, options: &Options, settings: &Settings) -> Vec<Diagnostic> {
    let mut core = Core::new(settings);
    let loaded = options.modules().and_then(|modules| Ok((modules, core.add_source(source)?)));
    let (mut modules, (base, source)) = match loaded {
        Ok(loaded) => loaded,
        Err(error) => return vec![*error],
    };
    let mut findings = std::mem::take(&mut core.pending);
    let mut from = source.start();
    while findings.len() < MAX_FINDINGS
        && let Some(directive) = directives(&source, from).next()
    {
        let result = match options.imdb {
            true => directive.apply(base, &source, &mut modules),
            false => Err(directive.disabled_warning()),
        };
        if let Err(mut finding) = result {
            finding.place.get_or_insert_with(|| core.sources.place(directive.span(base)));
            findings.push(*finding);
        }
        from = if options.imdb { directive.end(&source) } else { directive.after };
    }
    if options.imdb {
        findings.extend(near_misses(&source).take(MAX_FINDINGS));
    }
    findings
}

/// The lines that would be directives but for their spelling or their indentation.
fn near_misses(source: &Source) -> impl Iterator<Item = Diagnostic> {
    let names = DIRECTIVES.map(|(_, operator)| operator.name);
    let mut end = source.start();
    source.text()[end..].split_inclusive('\n').filter_map(move |line| {
        end += line.len();
        let word = line.split_whitespace().next().filter(|word| word.starts_with('#'))?;
        let message = format!("{} is no directive here, so its line runs as code", quoted(word));
        let warning = Diagnostic::warning(message);
        let warning = match names.contains(&word) {
            true if line.starts_with('#') => return None,
            true => warning.hint("a directive starts in the first column"),
            false => warning.suggesting(word, names),
        };
        let start = end - line.trim_start().len();
        let place = || Place::new(source, start..start + word.len());
        warning.hint.is_some().then(|| *warning.at(place()))
    })
}
