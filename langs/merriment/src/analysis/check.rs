//! Finding faults without running.
//!
//! Any cell of a codebox may be a comment, so only those are checked that a run can be shown to come
//! to: on its [certain path](super::path), or on one of its [branches](super::branches).

use std::collections::HashMap;

use esorun_common::engine::{Core, Fault, MAX_FINDINGS, character_name};
use esorun_common::{Diagnostic, Settings, Source};

use super::Analysis;
use crate::Options;
use crate::clash::clashes;
use crate::codebox::Codebox;
use crate::command::Command;
use crate::import::{File, Loader};
use crate::options::{all_modules, is_snippet};
use crate::program::Program;

/// Everything that can be known to be wrong with a program or a module without running it.
pub fn check(source: Source, options: &Options, settings: &Settings) -> Vec<Diagnostic> {
    let mut core = Core::new(settings);
    if is_snippet(&source, options) {
        let faults = snippet_faults(&mut core, source, options).unwrap_or_else(|error| vec![error]);
        return faults.into_iter().map(|fault| *fault).chain(core.pending).collect();
    }
    let loader = match Loader::load(&mut core, options.imports.as_deref(), source) {
        Ok(loader) => loader,
        Err(error) => return vec![*error],
    };
    let definitions = loader.definitions();
    let Loader { files, errors, .. } = loader;
    let sources = &core.sources;
    let own = &files[0];
    let loaded = errors.is_empty();
    let mut findings = errors;

    let mut first = HashMap::new();
    for codebox in own.codeboxes() {
        if findings.len() >= MAX_FINDINGS {
            break;
        }
        let key = codebox.key();
        let message = match (first.insert(key, codebox.name_span), key) {
            (_, Some(key)) if Command::base(key).is_some() => {
                format!(
                    "{} is a base command, so this codebox is never called",
                    character_name(key)
                )
            }
            (None, _) => continue,
            (Some(earlier), _) => format!(
                "this codebox replaces the one on line {}: both are {}",
                sources.place(earlier).line,
                key.map_or("the main codebox".into(), |key| format!(
                    "called by {}",
                    character_name(key)
                )),
            ),
        };
        findings.push(Diagnostic::warning(message).at(sources.place(codebox.name_span)));
    }

    let all = files.iter().flat_map(File::codeboxes);
    let clashes = clashes(all, &definitions, sources);
    findings.extend(clashes.iter().take(MAX_FINDINGS).map(|clash| clash.warning(sources)));
    if let (Some(own_main), Some(main)) = (first.get(&None), definitions.get(&None))
        && *own_main != main.name_span
    {
        let other = sources.source(main.span).name();
        let warning = Diagnostic::warning(format!("the main codebox of {other} replaces this one"));
        findings.push(warning.hint("move the import above it").at(sources.place(*own_main)));
    }

    let is_module = !definitions.contains_key(&None);
    if loaded && is_module && (own.items.is_empty() || own.broken_main().is_some()) {
        let (error, span) = own.no_main();
        findings.push(error.at(sources.place(span)));
    } else if loaded {
        let program = Program::link(definitions, sources);
        findings.extend(Analysis::of(&program, sources).faults());
    }
    findings.into_iter().map(|finding| *finding).chain(core.pending).collect()
}

fn snippet_faults(core: &mut Core, source: Source, options: &Options) -> Result<Vec<Fault>, Fault> {
    let loader = Loader::load(core, options.imports.as_deref(), all_modules())?;
    let mut definitions = loader.definitions();
    if !loader.errors.is_empty() {
        return Ok(loader.errors);
    }
    let (base, source) = core.add_source(source)?;
    definitions.insert(None, Codebox::snippet(base, &source).into());
    let program = Program::link(definitions, &core.sources);
    Ok(Analysis::of(&program, &core.sources).faults())
}
