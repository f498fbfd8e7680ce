//! Running one case, with esorun's own interpreters or with `--command`.

mod crash;
mod external;
mod repeat;
pub mod template;
mod words;

use anyhow::Result;
use esorun_toolkit::Capture;
use esorun_toolkit::internal::judge::{CaseResult, Skip, Trial, Verdict};
use esorun_toolkit::internal::suite::Selected;

use super::args::Args;
use crate::system::clock;

/// What came of trying to run a case.
#[derive(Debug)]
pub enum Attempt<'a> {
    Ran(Box<Run<'a>>),
    /// It was not run, and this is why.
    NotRun(Verdict),
}

/// A finished run.
#[derive(Debug)]
pub struct Run<'a> {
    pub trial: Trial<'a>,
    pub capture: Capture,
    /// Whether `--command` ran it. The words of its error then say nothing about the program.
    pub is_external: bool,
    /// Why the command broke down, if it did. No expectation accepts that.
    pub crash: Option<String>,
    /// The command line that repeats it.
    repeat: String,
    /// What may explain a failure, line by line.
    clues: Vec<String>,
}

/// An error is one that every other case would meet as well.
pub fn take<'a>(selected: &'a Selected<'a>, args: &Args) -> Result<Attempt<'a>> {
    let trial = match selected.trial(args.given()) {
        Ok(trial) => trial,
        Err(fault) => return Ok(Attempt::NotRun(Verdict::unusable(fault))),
    };
    match trial.skip() {
        Some(Skip::NoExpectation { .. }) if args.bless => {}
        Some(skip) => return Ok(Attempt::NotRun(Verdict::Skipped(skip))),
        None => {}
    }
    if let Some(command) = &args.command {
        return external::run(command, trial);
    }
    let (capture, seed) = trial.run(&clock::now);
    let repeat = repeat::own(&trial, seed, &capture);
    let run = Run { trial, capture, is_external: false, crash: None, repeat, clues: Vec::new() };
    Ok(Attempt::Ran(run.into()))
}

impl Run<'_> {
    pub fn judge(self) -> CaseResult {
        let mut result = self.trial.judge(&self.capture, self.is_external);
        if let Some(crash) = &self.crash {
            result.verdict = Verdict::failed(crash);
        }
        self.trial.show_broken_case(&mut result.verdict, &self.capture.output);
        self.clues.iter().for_each(|clue| result.verdict.note(clue));
        result.repeat = result.verdict.is_failure().then_some(self.repeat);
        result
    }
}
