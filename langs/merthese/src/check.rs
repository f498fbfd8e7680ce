//! Finding faults without running.

use esorun_common::engine::Core;
use esorun_common::{Diagnostic, Settings, Source};

use crate::Options;
use crate::directive::directives;

/// Findings reported before the rest are dropped.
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
            false => Err(directive.is_off()),
        };
        if let Err(mut finding) = result {
            finding.place.get_or_insert_with(|| core.sources.place(directive.span(base)));
            findings.push(*finding);
        }
        from = if options.imdb { directive.end(&source) } else { directive.after };
    }
    findings
}
