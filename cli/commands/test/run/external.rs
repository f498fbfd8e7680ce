//! Running one case with `--command`.

use std::path::{MAIN_SEPARATOR, Path};

use anyhow::{Context, Result};
use esorun_toolkit::internal::judge::{Trial, Verdict};
use esorun_toolkit::internal::text::{quoted, text_of, visible_lines};
use esorun_toolkit::{Capture, Diagnostic};
use tempfile::TempDir;

use super::template::Template;
use super::{Attempt, Run, crash, repeat};
use crate::show::path::name_of;
use crate::system::child::{self, ChildOutcome};
use crate::system::files::open_file;
use crate::system::files::save::write_new;
use crate::system::status::as_fault;

const SUSPENDED: &str = "the command was suspended by a signal, as happens if it uses the terminal; it has only the .in to read";

/// An error is one that every other case would meet as well.
pub fn run<'a>(command: &Template, trial: Trial<'a>) -> Result<Attempt<'a>> {
    let unusable = |error| Ok(Attempt::NotRun(Verdict::unusable(as_fault(error))));
    let copy = trial.suite.built_in_name().map(|_| copy_to_disk(&trial)).transpose()?;
    let folder = copy.as_ref().map_or(Path::new(""), TempDir::path);
    let input = match trial.input.as_ref().map(|file| open_file(&folder.join(file))).transpose() {
        Ok(input) => input,
        Err(error) => return unusable(error),
    };
    let words = command.fill(&folder.join(&trial.case.program), &trial.own_words);
    let finished = child::run(&words, input, &trial.arguments.limits().for_batch())
        .with_context(|| format!("cannot run {}", quoted(&name_of(&words[0]))));
    let finished = match finished {
        Ok(finished) => finished,
        Err(error) if command.runs_program_itself() => return unusable(error),
        Err(error) => return Err(error),
    };

    let mut capture = Capture::default();
    capture.output = finished.output;
    capture.time = finished.time;
    let crash = match finished.outcome {
        ChildOutcome::Exited(status) => crash::cause_of(status),
        ChildOutcome::Stopped(_) => None,
        ChildOutcome::Suspended => Some(SUSPENDED.into()),
    };
    capture.error = match finished.outcome {
        ChildOutcome::Exited(status) if status.success() => None,
        ChildOutcome::Exited(status) => {
            Some(Diagnostic::error(format!("the command ended with {status}")))
        }
        ChildOutcome::Stopped(limit) => Some(Diagnostic::limit(limit)),
        ChildOutcome::Suspended => Some(Diagnostic::error(SUSPENDED)),
    };
    let mut messages = text_of(&finished.messages).replace("\r\n", "\n");
    if copy.is_some() {
        // That folder will be gone when the report is read.
        messages = messages.replace(&format!("{}{MAIN_SEPARATOR}", name_of(folder)), "");
    }
    let mut clues: Vec<_> =
        visible_lines(&messages).lines().map(|line| format!("stderr: {line}")).collect();
    if !command.takes_arguments() && !trial.own_words.is_empty() {
        let options = trial.own_words.join(" ");
        clues.push(format!("the command was not given {options}; {{args}} stands for that"));
    }
    let repeat = repeat::external(&trial, command);
    Ok(Attempt::Ran(Run { trial, capture, is_external: true, crash, repeat, clues }.into()))
}

/// A temporary folder with the files that a built-in case needs, at the paths that they have in its suite.
fn copy_to_disk(trial: &Trial<'_>) -> Result<TempDir> {
    let folder = TempDir::with_prefix("esorun-").context("cannot make a temporary folder")?;
    for file in trial.sources().iter().chain(&trial.input) {
        write_new(&folder.path().join(file), &trial.suite.read(file, usize::MAX)?)?;
    }
    Ok(folder)
}
