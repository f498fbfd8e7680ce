//! Running one program on one case.

use esorun_toolkit::internal::judge::{
    self, CaseResult, Evidence, Expectation, Expected, Failure, Skip, Verdict,
};
use esorun_toolkit::internal::message::Fault;
use esorun_toolkit::internal::suite::Case;
use esorun_toolkit::{Capture, Limit, Severity};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::TestCase;
use crate::clock;
use crate::hints::FASTER;
use crate::job::Job;
use crate::message::{Message, Messenger};

#[derive(Deserialize, Tsify)]
pub struct OpenSuite {
    pub job: Job,
    pub cases: Vec<TestCase>,
}

/// What a test does with one file.
#[derive(Serialize, Tsify)]
pub struct Plan {
    /// The indices of the cases that it runs on.
    cases: Vec<usize>,
    /// Why it runs on none. A blank file needs no reason.
    skipped: Option<SkippedFile>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct SkippedFile {
    reason: String,
    is_module: bool,
    /// Whether it is a module that is tested along with a program.
    is_imported: bool,
}

/// The toolkit's result of a case, as the page shows it.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ShownResult {
    #[tsify(type = "\"passed\" | \"failed\" | \"skipped\"")]
    status: &'static str,
    /// Why it did not pass.
    reason: String,
    diff: Option<String>,
    /// The first few warnings, and an error that the case did not expect.
    messages: Vec<Message>,
    /// There is none if the case was not run.
    run_length: Option<RunLength>,
}

/// How far a run went.
#[derive(Deserialize, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct RunLength {
    pub steps: u64,
    pub has_timed_out: bool,
}

/// Which of the cases the active file runs on.
#[wasm_bindgen(js_name = planTest)]
pub fn plan_test(suite: Ts<OpenSuite>) -> Result<Ts<Plan>, JsError> {
    let OpenSuite { job, cases } = suite.to_rust()?;
    let cases = TestCase::indices_for(&cases, &job);
    let skipped = (cases.is_empty() && !job.file().is_blank()).then(|| match job.is_program() {
        true => {
            SkippedFile { reason: "no case is for it".into(), is_module: false, is_imported: false }
        }
        false => SkippedFile {
            reason: Skip::Module.to_string(),
            is_module: true,
            is_imported: job.is_imported(),
        },
    });
    Ok(Plan { cases, skipped }.into_ts()?)
}

/// Runs the active file on `case`, as `esorun test` would.
#[wasm_bindgen]
pub fn judge(job: Ts<Job>, case: Ts<TestCase>) -> Result<Ts<ShownResult>, JsError> {
    let case = case.to_rust()?;
    let job = Job { args: Some(case.args.clone()), ..job.to_rust()? };
    Ok(ShownResult::new(result_of(&job, &case), &Messenger::new(&job.files)).into_ts()?)
}

fn result_of(job: &Job, case: &TestCase) -> CaseResult {
    let name = Case::new(job.file().name.as_ref(), None);
    // Wrong options must not pass for the error that a case expects.
    let own = match case.options(job).and_then(|own| job.options().map(|_| own.arguments())) {
        Ok(own) => own,
        Err(fault) => return CaseResult::not_run(&name, unusable(fault)),
    };
    if !case.has_expectation() {
        return CaseResult::not_run(&name, Verdict::Skipped(Skip::of(&name, false)));
    }
    let capture = match job.program() {
        Ok((program, limits)) => program.run_with_clock(case.input.as_bytes(), &limits, clock::now),
        Err(fault) => Capture::failed(fault),
    };
    let mut result = judge_capture(&job.file().name, case, &capture);
    // The usual hint for a limit names the page's own. That would mislead if the case set a lower one.
    if let Verdict::Failed(Failure { evidence: Some(Evidence::Error(fault)), .. }) =
        &mut result.verdict
        && let Severity::Limit(limit) = fault.severity
        && own.sets(limit)
    {
        let hint = "the case sets this limit; the program may be in an endless loop";
        fault.severity = Severity::Error;
        fault.hint = Some(match limit {
            Limit::Time => format!("{hint}, but {FASTER}"),
            _ => hint.into(),
        });
    }
    result
}

fn unusable(fault: Fault) -> Verdict {
    Verdict::Failed(Failure::new("it could not be run", Some(Evidence::Error(fault))))
}

/// Judges a run of the program called `name` by what `case` expects.
pub fn judge_capture(name: &str, case: &TestCase, capture: &Capture) -> CaseResult {
    let expected = |name: &str, text: &Option<String>| {
        text.clone().map(|text| Expected { name: name.into(), contents: text.into() })
    };
    let expectation = Expectation {
        output: expected("the expected output", &case.output),
        error: expected("the case", &case.error),
        accepts_any_message: false,
    };
    let label = (!case.label.is_empty()).then(|| case.label.as_ref());
    CaseResult::judged(&Case::new(name.as_ref(), label), capture, &expectation)
}

impl ShownResult {
    fn new(
        CaseResult { verdict, run_length, mut warnings, .. }: CaseResult,
        messenger: &Messenger,
    ) -> Self {
        let status = verdict.status();
        let (reason, evidence) = match verdict {
            Verdict::Passed => (String::new(), None),
            Verdict::Skipped(_) => ("the case expects neither an output nor an error".into(), None),
            Verdict::Failed(failure)
            | Verdict::KnownFailure(failure)
            | Verdict::Differs(failure) => (failure.reason, failure.evidence),
        };
        let mut diff = None;
        match evidence {
            Some(Evidence::Diff { lines, .. }) => diff = Some(lines),
            Some(Evidence::Error(fault)) => warnings.push(*fault),
            None => {}
        }
        let messages = warnings.iter().map(|diagnostic| messenger.message(diagnostic)).collect();
        let run_length = run_length
            .map(|judge::RunLength { steps, has_timed_out }| RunLength { steps, has_timed_out });
        Self { status, reason, diff, messages, run_length }
    }
}
