//! `esorun check`.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Result, bail};
use esorun_common::Diagnostic;
use esorun_common::engine::Fault;
use serde_json::json;

use crate::Status;
use crate::options::dialect::Dialect;
use crate::options::limits::Limits;
use crate::show::message;
use crate::system::console;
use crate::system::program::{self, Program};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, or folders to search
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    dialect: Dialect,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

pub fn main(args: &Args) -> Result<Status> {
    let (paths, settings) =
        (program::find(&args.paths, usize::MAX)?, Limits::default().settings(0));
    if paths.is_empty() {
        bail!("there are no programs to check");
    }
    let (mut findings, mut languages, mut status) = (Vec::new(), Vec::new(), Status::Success);
    for path in paths {
        match Program::open(&path, &args.dialect, settings.max_source)
            .map_err(anyhow::Error::downcast::<Fault>)
        {
            Ok(Program { source, language, dialect }) => {
                languages.push(language);
                let mut found = (language.check)(source, &dialect, &settings);
                found.sort_by_cached_key(|finding| {
                    let place = finding.place.as_ref()?;
                    Some((place.file.clone(), place.line, place.column))
                });
                findings.extend(found);
            }
            Err(Ok(fault)) => findings.push(*fault),
            Err(Err(unreadable)) => status = crate::report(&unreadable),
        }
    }
    args.dialect.must_suit(&languages)?;
    // Programs that import one module would each repeat what is wrong with it.
    let mut seen = HashSet::new();
    findings.retain(|finding| seen.insert(finding.to_string()));
    match args.format {
        Format::Text => {
            findings.iter().for_each(|finding| console::say(&(message::render(finding) + "\n")))
        }
        Format::Json => console::print_verdict(&crate::show::json::document(
            &findings.iter().map(as_json).collect(),
        ))?,
    }
    Ok(status.max(Status::success_if(findings.is_empty())))
}

fn as_json(finding: &Diagnostic) -> serde_json::Value {
    let place = finding.place.as_ref();
    json!({
        "file": place.map(|place| &place.file),
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
        "severity": message::severity(finding),
        "message": finding.message,
        "hint": message::hint(finding),
    })
}
