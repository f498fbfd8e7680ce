//! A case's `.out` and `.err`, and whether a run matches them.

use esorun_common::{Diagnostic, Encoding, Severity};

use super::diff::diff;
use super::verdict::{Evidence, Failure};
use crate::message;
use crate::run::capture::Capture;
use crate::text::cut;

/// What a case asks of a run. With no `error`, the run must succeed.
#[derive(Debug)]
pub struct Expectation {
    pub output: Option<Expected>,
    pub error: Option<Expected>,
    /// Whether an error may have any words, as it may if another interpreter ran the program.
    pub accepts_any_message: bool,
}

/// The contents of a `.out` or an `.err`.
#[derive(Debug)]
pub struct Expected {
    /// What the reason for a failure calls it, such as the name of its file.
    pub name: String,
    pub contents: Vec<u8>,
}

impl Expectation {
    pub fn output_matches(&self, output: &[u8]) -> bool {
        self.output.as_ref().is_none_or(|Expected { contents: expected, .. }| {
            expected == output
                || unmarked(expected) == output
                || with_lf(&unmarked(expected)) == output
                // Merthese writes the platform's newline, and a suite must pass on all of them.
                || (cfg!(windows) && with_lf(&unmarked(expected)) == with_lf(output))
        })
    }

    pub fn ending_matches(&self, capture: &Capture) -> bool {
        capture.error.as_ref().map_or(self.error.is_none(), |fault| self.accepts(fault))
    }

    /// Whether a run may end with `fault`.
    pub fn accepts(&self, fault: &Diagnostic) -> bool {
        self.error_text().is_some_and(|text| match fault.severity {
            // An empty `.err` accepts any error, but not a limit. For that it must name the limit.
            Severity::Limit(_) => !text.is_empty() && mentions(fault, &text),
            _ => self.accepts_any_message || mentions(fault, &text),
        })
    }

    pub fn expects_success(&self) -> bool {
        self.output.is_some() && self.error.is_none()
    }

    fn error_text(&self) -> Option<String> {
        let bytes = &self.error.as_ref()?.contents;
        Some(String::from_utf8_lossy(&with_lf(&unmarked(bytes))).trim().into())
    }

    pub fn judge(&self, capture: &Capture) -> Result<(), Failure> {
        if !self.ending_matches(capture) {
            return Err(self.wrong_ending(capture));
        }
        match &self.output {
            Some(expected) if !self.output_matches(&capture.output) => {
                Err(wrong_output(expected, &capture.output))
            }
            None if self.error.is_none() => Err(Failure::new("no expectation", None)),
            _ => Ok(()),
        }
    }

    fn wrong_ending(&self, capture: &Capture) -> Failure {
        let text = cut(&self.error_text().unwrap_or_default(), 200);
        let reason = match (&self.error, &capture.error) {
            (expected, Some(fault)) if capture.hit_limit() => {
                unexpected_limit(fault, expected.as_ref())
            }
            (Some(Expected { name, .. }), Some(_)) => {
                format!("the error does not contain \"{text}\" from {name}")
            }
            (Some(Expected { name, .. }), None) => {
                format!("the program succeeded, but {name} expects an error")
            }
            (None, _) => "the program failed".into(),
        };
        Failure::new(&reason, capture.error.clone().map(Evidence::Error))
    }
}

/// A limit is shown as an error is. So if the case expects an error, this says why it is not that one.
fn unexpected_limit(fault: &Diagnostic, expected: Option<&Expected>) -> String {
    match (expected, fault.severity) {
        (Some(Expected { name, .. }), Severity::Limit(limit)) => format!(
            "{}, but {name} does not name that limit; to expect it, write \"{limit} limit\" as the error",
            fault.message
        ),
        _ => fault.message.clone(),
    }
}

fn wrong_output(Expected { name, contents }: &Expected, actual: &[u8]) -> Failure {
    let mut expected = unmarked(contents);
    if !actual.contains(&b'\r') {
        expected = with_lf(&expected);
    }
    let reason = if expected.strip_suffix(b"\n") == Some(actual) {
        format!("only the final newline differs: {name} has one that the output lacks")
    } else if actual.strip_suffix(b"\n") == Some(&expected) {
        format!("only the final newline differs: the output has one that {name} lacks")
    } else {
        format!("the output differs from {name}")
    };
    let evidence = Evidence::Diff { expected: name.clone(), lines: diff(&expected, actual) };
    Failure::new(&reason, Some(evidence))
}

/// Whether each line of `text` is part of the report of `fault`. The report's line of source is
/// left out, or else any word of the program would match.
fn mentions(fault: &Diagnostic, text: &str) -> bool {
    let forms = [message::summary(fault), format!("error: {}", fault.message)];
    text.lines().all(|line| forms.iter().any(|form| form.contains(line.trim())))
}

/// The contents of a file that starts with a byte-order mark, as plain UTF-8.
pub fn unmarked(bytes: &[u8]) -> Vec<u8> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => rest.into(),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => {
            Encoding::decode(bytes.into()).map_or(bytes.into(), |(text, _)| text.into())
        }
        _ => bytes.into(),
    }
}

fn with_lf(bytes: &[u8]) -> Vec<u8> {
    let kept = (0..bytes.len()).filter(|&index| !bytes[index..].starts_with(b"\r\n"));
    kept.map(|index| bytes[index]).collect()
}
