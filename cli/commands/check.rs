//! `esorun check`.

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Result, bail};
use esorun_toolkit::Limits;
use esorun_toolkit::internal::Fault;

use crate::options::{DialectArgs, EvalArgs};
use crate::show::diagnostic::{as_json, render};
use crate::show::json::document;
use crate::system::files::search;
use crate::system::status::{Status, report};
use crate::system::{console, program};

// A seed is accepted as in a run, but has no effect.
#[derive(Debug, clap::Args)]
#[command(mut_arg("seed", |option| option.hide(true)))]
pub struct Args {
    /// Programs, or folders to search
    #[arg(id = "file", required_unless_present = "eval", value_name = "FILE")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    eval: EvalArgs,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    dialect: DialectArgs,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

pub fn main(args: &Args) -> Result<Status> {
    let found = search::find(&args.paths, usize::MAX);
    if found.is_empty() && !args.eval.is_given() {
        bail!("there are no programs to check");
    }
    let options = args.dialect.options();
    let limits = Limits::default();
    let limit = limits.source_bytes();
    let mut findings = Vec::new();
    let mut languages = Vec::new();
    let mut status = Status::Success;
    let given = args.eval.is_given().then(|| args.eval.open(None, options.clone(), limit));
    let files = found.iter().map(|found| program::open(found.program()?, &options, limit));
    for opened in given.into_iter().chain(files) {
        match opened {
            Ok(program) => {
                languages.push(program.language());
                findings.extend(program.check(&limits));
            }
            Err(error) => match error.downcast::<Fault>() {
                Ok(fault) => findings.push(*fault),
                Err(unreadable) => status = report(&unreadable),
            },
        }
    }
    args.dialect.check_applies_to(&languages)?;
    // Programs that import one module would each repeat what is wrong with it.
    let mut seen = HashSet::new();
    findings.retain(|finding| seen.insert(finding.to_string()));
    match args.format {
        Format::Text => findings.iter().for_each(|finding| console::say(&(render(finding) + "\n"))),
        Format::Json => console::print_verdict(&document(&findings.iter().map(as_json).collect()))?,
    }
    Ok(status.max(Status::success_if(findings.is_empty())))
}
