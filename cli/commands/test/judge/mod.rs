//! From a case's attempt to its entry in the report.

pub mod verdict;

use std::path::Path;
use std::time::Duration;

use esorun_toolkit::Diagnostic;
use esorun_toolkit::internal::{message, visible};

use self::verdict::Verdict;
use super::cases::{Case, CaseFiles};
use super::run::Attempt;
use crate::show::path::name_of;
use crate::system::files::read_file;

/// Bytes of a failed case's input that are searched for a cause.
const EXAMINED_INPUT: usize = 1 << 20;

#[derive(Debug)]
pub struct CaseResult {
    pub case: Case,
    pub verdict: Verdict,
    /// It is `None` if the case was not run.
    pub ending: Option<Ending>,
    pub time: Duration,
    /// The first few warnings, and how many there were in all.
    pub warnings: Vec<Diagnostic>,
    pub warning_count: usize,
    /// The command that repeats a failed run.
    pub repeat: Option<String>,
}

/// How far a run went.
#[derive(Clone, Copy, Debug)]
pub struct Ending {
    pub steps: u64,
    pub has_timed_out: bool,
}

pub fn judge(case: &Case, attempt: Attempt) -> CaseResult {
    let run = match attempt {
        Attempt::Ran(run) => run,
        Attempt::NotRun(verdict) => return CaseResult::new(case, verdict),
    };
    let mut verdict = match case.expectation(run.is_external) {
        Ok(expectation) => Verdict::of(&run, &expectation),
        Err(error) => return CaseResult::new(case, Verdict::unusable(error)),
    };
    if verdict.is_failure() {
        let pitfalls = run.input.as_deref().map(input_pitfalls).unwrap_or_default();
        run.clues.iter().chain(&pitfalls).for_each(|clue| verdict.remark(clue));
    }
    CaseResult {
        case: case.clone(),
        ending: Some(Ending {
            steps: run.capture.steps,
            has_timed_out: run.capture.has_timed_out(),
        }),
        time: run.capture.time,
        warning_count: run.capture.warnings.len(),
        warnings: message::shown_warnings(&run.capture.warnings).into(),
        repeat: verdict.is_failure().then_some(run.repeat),
        verdict,
    }
}

/// What an editor or Git may have put into an input unasked. A program gets those bytes too.
fn input_pitfalls(input: &Path) -> Vec<String> {
    let bytes = read_file(input, EXAMINED_INPUT).unwrap_or_default();
    let name = name_of(input);
    let mut pitfalls = Vec::new();
    if bytes.windows(2).any(|pair| pair == b"\r\n") {
        pitfalls.push(format!("{name} has CRLF line ends, and the program is given each CR"));
    }
    if matches!(bytes[..], [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        pitfalls.push(format!("{name} has a byte-order mark, and the program is given that too"));
    }
    pitfalls
}

impl CaseResult {
    pub fn new(case: &Case, verdict: Verdict) -> Self {
        Self {
            case: case.clone(),
            verdict,
            ending: None,
            time: Duration::ZERO,
            warnings: Vec::new(),
            warning_count: 0,
            repeat: None,
        }
    }

    /// Its name, safe to show.
    pub fn name(&self) -> String {
        visible(&self.case.name()).into()
    }

    /// What a failure shows below its reason.
    pub fn explanation(&self, details: &str) -> String {
        let repeat = self.repeat.iter().map(|command| format!("repeat with: {}", visible(command)));
        details.lines().map(Into::into).chain(repeat).collect::<Vec<String>>().join("\n")
    }

    pub fn warning_lines(&self) -> Vec<String> {
        message::warning_lines(&self.warnings, self.warning_count)
    }
}
