//! What came of a case. Every report is a view of a list of these results.

use std::fmt;
use std::path::Path;
use std::time::Duration;

use esorun_common::Diagnostic;
use esorun_common::engine::{Fault, visible};

use super::case::{Case, Kind};
use super::expectation::Expectation;
use super::rule::{BrokenCase, Rule};
use crate::message;
use crate::run::capture::Capture;
use crate::text::name_of;

#[derive(Clone, Debug)]
pub struct CaseResult {
    pub case: Case,
    pub verdict: Verdict,
    /// It is `None` if the case was not run.
    pub run_length: Option<RunLength>,
    pub time: Duration,
    /// The first few warnings, and how many there were in all.
    pub warnings: Vec<Diagnostic>,
    pub warning_count: usize,
    /// The command that repeats a failed run, in a front end that has commands.
    pub repeat: Option<String>,
    /// What the case is about, if it has a `.rule`.
    pub rule: Option<Rule>,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Passed,
    Failed(Failure),
    /// It failed, as a list of known failures says it will.
    KnownFailure(Failure),
    /// Another interpreter has broken a rule that esorun alone decided. That is no bug.
    Differs(Failure),
    Skipped(Skip),
}

/// Why a case did not pass. Its reason and its notes are safe to show.
#[derive(Clone, Debug)]
pub struct Failure {
    pub reason: String,
    pub evidence: Option<Evidence>,
    /// What else may explain it, line by line.
    pub notes: Vec<String>,
    /// Only a case with a rule has this.
    pub broken_case: Option<Box<BrokenCase>>,
}

#[derive(Clone, Debug)]
pub enum Evidence {
    /// The `lines` in which the output differs from the file that is called `expected`.
    Diff { expected: String, lines: String },
    /// The error that ended the run, or a mistake in a file of the case.
    Error(Fault),
}

/// Why a case was not run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Skip {
    /// It has neither of these two files.
    NoExpectation { output: String, error: String },
    /// Its program is a module, and nothing is expected of that.
    Module,
    /// The suite was to stop at its first failure.
    CutShort,
}

/// How far a run went.
#[derive(Clone, Copy, Debug)]
pub struct RunLength {
    pub steps: u64,
    pub has_timed_out: bool,
}

impl CaseResult {
    pub fn not_run(case: &Case, verdict: Verdict) -> Self {
        Self {
            case: case.clone(),
            verdict,
            run_length: None,
            time: Duration::ZERO,
            warnings: Vec::new(),
            warning_count: 0,
            repeat: None,
            rule: None,
        }
    }

    pub fn judged(case: &Case, capture: &Capture, expectation: &Expectation) -> Self {
        Self {
            case: case.clone(),
            verdict: expectation.judge(capture).map_or_else(Verdict::Failed, |()| Verdict::Passed),
            run_length: Some(RunLength {
                steps: capture.steps,
                has_timed_out: capture.has_timed_out(),
            }),
            time: capture.time,
            warnings: message::shown_warnings(&capture.warnings).into(),
            warning_count: capture.warnings.len(),
            repeat: None,
            rule: None,
        }
    }

    /// Its name, safe to show.
    pub fn name(&self) -> String {
        visible(&self.case.name()).into()
    }

    pub fn warning_lines(&self) -> Vec<String> {
        message::warning_lines(&self.warnings, self.warning_count)
    }
}

impl Verdict {
    pub fn failed(reason: &str) -> Self {
        Self::Failed(Failure::new(reason, None))
    }

    /// For a case with a file that cannot be read, or has a mistake in it.
    pub fn unusable(fault: Fault) -> Self {
        let reason = fault.to_string();
        Self::Failed(Failure::new(&reason, fault.place.is_some().then_some(Evidence::Error(fault))))
    }

    /// Its name in a report for scripts.
    pub fn status(&self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed(_) => "failed",
            Self::KnownFailure(_) => "known_failure",
            Self::Differs(_) => "differs",
            Self::Skipped(_) => "skipped",
        }
    }

    /// Whether it fails the suite.
    pub fn is_failure(&self) -> bool {
        matches!(self, Self::Failed(_))
    }

    /// Why it did not pass, if it failed.
    pub fn failure(&self) -> Option<&Failure> {
        match self {
            Self::Failed(failure) | Self::KnownFailure(failure) | Self::Differs(failure) => {
                Some(failure)
            }
            Self::Passed | Self::Skipped(_) => None,
        }
    }

    /// Adds a line to the notes of a failure.
    pub fn note(&mut self, line: &str) {
        if let Self::Failed(failure) = self {
            failure.notes.push(visible(line).into());
        }
    }
}

impl Failure {
    pub fn new(reason: &str, evidence: Option<Evidence>) -> Self {
        Self { reason: visible(reason).into(), evidence, notes: Vec::new(), broken_case: None }
    }
}

impl Skip {
    /// Why a `case` that has no expectation is skipped.
    pub fn of(case: &Case, is_module: bool) -> Self {
        if is_module {
            return Self::Module;
        }
        let name = Path::new(case.program.file_name().unwrap_or_default());
        let case = Case::new(name, case.label.as_deref());
        let [output, error] = [Kind::Output, Kind::Error].map(|kind| name_of(case.shared(kind)));
        Self::NoExpectation { output, error }
    }
}

/// The reason, safe to show.
impl fmt::Display for Skip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoExpectation { output, error } => {
                write!(f, "no expectation: there is no {} or {}", visible(output), visible(error))
            }
            Self::Module => f.write_str("a module: it has no main codebox"),
            Self::CutShort => f.write_str("an earlier program failed (--fail-fast)"),
        }
    }
}
