//! Running one case, with esorun's own interpreters or with `--command`.

mod crash;
pub mod limits;
pub mod options;
pub mod repeat;
pub mod template;
mod words;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use esorun_toolkit::internal::text::{text_of, visible_lines};
use esorun_toolkit::internal::{DEFAULT_SEED, quoted};
use esorun_toolkit::{Capture, Diagnostic, Io, Language};

use super::args::Args;
use super::cases::{Case, CaseFiles, Catalog, Kind};

use self::options::CaseOptions;
use self::template::Template;
use super::cases::select::Selected;
use super::judge::verdict::Verdict;
use crate::show::path::name_of;
use crate::system::child::{self, Ending};
use crate::system::files::open_file;
use crate::system::input::Input;
use crate::system::status::as_fault;
use crate::system::{clock, program};

const MODULE: &str = "a module: it has no main codebox";
const SUSPENDED: &str = "the command was suspended by a signal, as happens if it uses the terminal; it has only the .in to read";

/// What came of trying to run a case.
#[derive(Debug)]
pub enum Attempt {
    Ran(Box<Run>),
    /// It was not run, and this is why.
    NotRun(Verdict),
}

/// A finished run.
#[derive(Debug)]
pub struct Run {
    pub capture: Capture,
    /// Whether `--command` ran it. The words of its error then say nothing about the program.
    pub is_external: bool,
    /// Why the command broke down, if it did. No expectation accepts that.
    pub crash: Option<String>,
    /// The file that it read.
    pub input: Option<PathBuf>,
    /// The command line that repeats it.
    pub repeat: String,
    /// What may explain a failure, line by line.
    pub clues: Vec<String>,
}

/// An error is one that every other case would meet as well.
pub fn take(selected: &Selected, args: &Args, catalog: &Catalog) -> Result<Attempt> {
    let Selected { case, obstacle } = selected;
    if let Some(obstacle) = obstacle {
        return Ok(Attempt::NotRun(Verdict::failed(obstacle.clone(), String::new())));
    }
    let options = match CaseOptions::of(case, args, catalog) {
        Ok(options) => options,
        Err(error) => return Ok(Attempt::NotRun(Verdict::unusable(error))),
    };
    if !case.has_expectation() {
        if is_module(case, &options) {
            return Ok(Attempt::NotRun(Verdict::Skipped(MODULE.into())));
        }
        if !args.bless {
            return Ok(Attempt::NotRun(Verdict::lacks_expectation(case)));
        }
    }
    let input = case.find(Kind::Input);
    match &args.command {
        Some(command) => run_command(command, &case.program, &options, input),
        None => Ok(Attempt::Ran(run_here(&case.program, &options, input).into())),
    }
}

fn is_module(case: &Case, CaseOptions { dialect, limits, .. }: &CaseOptions) -> bool {
    case.language().is_some_and(Language::has_imports)
        && program::open(&case.program, &dialect.options(), limits.source_bytes())
            .is_ok_and(|program| program.is_module(limits))
}

fn run_here(path: &Path, options: &CaseOptions, input: Option<PathBuf>) -> Run {
    let limits = options.limits.for_batch();
    let attempt = || -> Result<(Capture, u64)> {
        let program = program::open(path, &options.dialect.options(), limits.source_bytes())?;
        let seed = program.seed().unwrap_or(DEFAULT_SEED);
        let mut input = Input::open_or_empty(input.as_deref())?;
        let mut supply = |io: &mut Io| input.supply(io).map_err(as_fault);
        Ok((Capture::of(program, &limits, &clock::now, &mut supply), seed))
    };
    let (capture, seed) =
        attempt().unwrap_or_else(|error| (Capture::failed(as_fault(error)), DEFAULT_SEED));
    let repeat = repeat::own(path, input.as_deref(), options, seed, &capture);
    Run { capture, is_external: false, crash: None, input, repeat, clues: Vec::new() }
}

fn run_command(
    command: &Template,
    path: &Path,
    options: &CaseOptions,
    input: Option<PathBuf>,
) -> Result<Attempt> {
    let file = match input.as_deref().map(open_file).transpose() {
        Ok(file) => file,
        Err(error) => return Ok(Attempt::NotRun(Verdict::unusable(error))),
    };
    let words = command.fill(path, &options.words);
    let finished = child::run(&words, file, &options.limits.for_batch())
        .with_context(|| format!("cannot run {}", quoted(&name_of(&words[0]))));
    let finished = match finished {
        Ok(finished) => finished,
        Err(error) if command.runs_program_itself() => {
            return Ok(Attempt::NotRun(Verdict::unusable(error)));
        }
        Err(error) => return Err(error),
    };

    let mut capture = Capture::default();
    capture.output = finished.output;
    capture.time = finished.time;
    let crash = match finished.ending {
        Ending::Exited(status) => crash::cause_of(status),
        Ending::Stopped(_) => None,
        Ending::Suspended => Some(SUSPENDED.into()),
    };
    capture.error = match finished.ending {
        Ending::Exited(status) if status.success() => None,
        Ending::Exited(status) => {
            Some(Diagnostic::error(format!("the command ended with {status}")))
        }
        Ending::Stopped(limit) => Some(Diagnostic::limit(limit)),
        Ending::Suspended => Some(Diagnostic::error(SUSPENDED)),
    };
    let messages = visible_lines(&text_of(&finished.messages).replace("\r\n", "\n"));
    let mut clues: Vec<_> = messages.lines().map(|line| format!("stderr: {line}")).collect();
    if !command.takes_arguments() && !options.words.is_empty() {
        let options = options.words.join(" ");
        clues.push(format!("the command was not given {options}; {{args}} stands for that"));
    }
    let repeat = repeat::external(&words, input.as_deref());
    Ok(Attempt::Ran(Run { capture, is_external: true, crash, input, repeat, clues }.into()))
}
