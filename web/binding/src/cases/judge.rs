//! Running one program on one case.

use esorun_toolkit::internal::suite::{Evidence, Expectation, Expected, Failure};
use esorun_toolkit::internal::{limit_option, message, visible};
use esorun_toolkit::{Capture, Diagnostic, Severity};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::TestCase;
use crate::clock;
use crate::job::Job;
use crate::message::{Message, Messenger};

#[derive(Default, Serialize, Tsify)]
pub struct Verdict {
    #[tsify(type = "\"passed\" | \"failed\" | \"skipped\"")]
    status: &'static str,
    /// Why it did not pass.
    reason: String,
    diff: Option<String>,
    /// The first few warnings, and an error that the case did not expect.
    messages: Vec<Message>,
    /// There is none if the case was not run.
    ending: Option<Ending>,
}

/// How far a run went.
#[derive(Deserialize, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Ending {
    pub steps: u64,
    pub has_timed_out: bool,
}

/// Whether the active file is one that cases are run on.
#[wasm_bindgen(js_name = isTested)]
pub fn is_tested(job: Ts<Job>) -> Result<bool, JsError> {
    Ok(job.to_rust()?.is_program())
}

/// Runs the active file on `case`, as `esorun test` would.
#[wasm_bindgen]
pub fn judge(job: Ts<Job>, case: Ts<TestCase>) -> Result<Ts<Verdict>, JsError> {
    let case = case.to_rust()?;
    let job = Job { args: Some(case.args.clone()), ..job.to_rust()? };
    Ok(verdict(&job, &case).into_ts()?)
}

fn verdict(job: &Job, case: &TestCase) -> Verdict {
    let messenger = Messenger::new(job.file());
    if case.output.is_none() && case.error.is_none() {
        let reason = "the case expects neither an output nor an error".into();
        return Verdict { status: "skipped", reason, ..Verdict::default() };
    }
    // Wrong options must not pass for the error that a case expects.
    if let Err(fault) = job.options() {
        let (reason, messages) = ("it could not be run".into(), vec![messenger.message(&fault)]);
        return Verdict { status: "failed", reason, messages, ..Verdict::default() };
    }
    let capture = match job.program() {
        Ok((program, limits)) => program.run_with_clock(case.input.as_bytes(), &limits, clock::now),
        Err(fault) => Capture::failed(fault),
    };

    let warnings = message::shown_warnings(&capture.warnings).iter();
    let messages = warnings.map(|warning| messenger.message(warning)).collect();
    let ending = Some(Ending { steps: capture.steps, has_timed_out: capture.has_timed_out() });
    let mut verdict = Verdict { status: "passed", messages, ending, ..Verdict::default() };
    if let Err(Failure { reason, evidence }) = expectation(case).judge(&capture) {
        verdict.status = "failed";
        verdict.reason = visible(&reason).into();
        match evidence {
            Some(Evidence::Diff(diff)) => verdict.diff = Some(diff),
            Some(Evidence::Error(fault)) => {
                verdict.messages.push(messenger.message(&with_hint_about_case(fault, case)));
            }
            None => {}
        }
    }
    verdict
}

fn expectation(case: &TestCase) -> Expectation {
    let expected = |name: &str, text: &Option<String>| {
        text.clone().map(|text| Expected { name: name.into(), contents: text.into() })
    };
    Expectation {
        output: expected("the expected output", &case.output),
        error: expected("the case", &case.error),
        accepts_any_message: false,
    }
}

/// The usual hint for a limit names the page's own. That would mislead if the case set a lower one.
fn with_hint_about_case(fault: &Diagnostic, case: &TestCase) -> Diagnostic {
    let mut fault = fault.clone();
    if matches!(fault.severity, Severity::Limit(limit) if case.args.contains(limit_option(limit))) {
        fault.severity = Severity::Error;
        fault.hint = Some("the case sets this limit; the program may be in an endless loop".into());
    }
    fault
}
