//! `esorun check`.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, bail};
use esorun_toolkit::Limits;
use esorun_toolkit::internal::options::Arguments;
use esorun_toolkit::internal::suite::{Filter, Findings, Suite};

use crate::options::{DialectArgs, EvalArgs, check_apply_to, options_on_disk};
use crate::show::diagnostic::{as_json, render};
use crate::show::json::document;
use crate::system::files::disk::Disk;
use crate::system::status::{Status, as_error, as_fault, report};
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
    let given = &args.dialect.arguments;
    let mut findings = Findings::default();
    let (piped, paths): (Vec<_>, Vec<_>) = args.paths.iter().partition(|&path| path == "-");
    let has_inline_program = args.eval.is_given() || !piped.is_empty();
    if has_inline_program {
        let opened = args.eval.open(None, options_on_disk(given), Limits::default().source_bytes());
        findings.add(opened.map_err(as_fault));
    }
    let has_files = check_files(&paths, given, &mut findings);
    if !has_files && !has_inline_program {
        bail!("there are no programs to check");
    }

    let Findings { mut diagnostics, obstacles, languages } = findings;
    let statuses = obstacles.into_iter().map(|obstacle| report(&as_error(obstacle)));
    let status = statuses.fold(Status::Success, Status::max);
    check_apply_to(given, &languages)?;
    // Programs that import one module would each repeat what is wrong with it.
    let mut seen = HashSet::new();
    diagnostics.retain(|finding| seen.insert(finding.to_string()));
    match args.format {
        Format::Text => {
            diagnostics.iter().for_each(|finding| console::say(&(render(finding) + "\n")))
        }
        Format::Json => {
            console::print_verdict(&document(&diagnostics.iter().map(as_json).collect()))?
        }
    }
    Ok(status.max(Status::success_if(diagnostics.is_empty())))
}

/// Checks the programs at `paths`, and says whether there are any.
fn check_files(paths: &[&PathBuf], given: &Arguments, findings: &mut Findings) -> bool {
    let language = given.language();
    let paths: Vec<_> =
        paths.iter().map(|path| program::complete_unless_folder(path, language)).collect();
    let suite = Suite::at(Arc::new(Disk), &paths);
    let mut cases = suite.select(Filter::default());
    // In a folder `--lang` selects, as it does for `test`. A file that is given is read in that language.
    cases.retain(|it| {
        it.found.is_given || language.zip(it.case.language()).is_none_or(|(only, own)| only == own)
    });
    for of_program in cases.chunk_by(|a, b| a.found.path == b.found.path) {
        findings.add_cases(of_program, given);
    }
    !cases.is_empty()
}
