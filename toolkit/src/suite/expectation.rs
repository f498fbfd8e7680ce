//! A case's `.out` and `.err`, and whether a run matches them.

use esorun_common::{Diagnostic, Encoding};

use super::diff::diff;
use crate::run::capture::Capture;
use crate::text::{cut, message};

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

/// Why a run did not pass.
#[derive(Debug)]
pub struct Failure<'a> {
    /// It may hold control characters.
    pub reason: String,
    pub evidence: Option<Evidence<'a>>,
}

#[derive(Debug)]
pub enum Evidence<'a> {
    /// The lines in which the output differs, safe to show.
    Diff(String),
    /// The error that ended the run.
    Error(&'a Diagnostic),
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
        match (self.error_text(), &capture.error) {
            // An empty `.err` accepts any error, but not a limit. For that it must name the limit.
            (Some(text), Some(fault)) if capture.hit_limit() => {
                !text.is_empty() && mentions(fault, &text)
            }
            (Some(text), Some(fault)) => self.accepts_any_message || mentions(fault, &text),
            (text, fault) => text.is_none() && fault.is_none(),
        }
    }

    fn error_text(&self) -> Option<String> {
        let bytes = &self.error.as_ref()?.contents;
        Some(String::from_utf8_lossy(&with_lf(&unmarked(bytes))).trim().into())
    }

    pub fn judge<'a>(&self, capture: &'a Capture) -> Result<(), Failure<'a>> {
        if !self.ending_matches(capture) {
            return Err(self.wrong_ending(capture));
        }
        match &self.output {
            Some(expected) if !self.output_matches(&capture.output) => {
                Err(wrong_output(expected, &capture.output))
            }
            None if self.error.is_none() => {
                Err(Failure { reason: "no expectation".into(), evidence: None })
            }
            _ => Ok(()),
        }
    }

    fn wrong_ending<'a>(&self, capture: &'a Capture) -> Failure<'a> {
        let text = cut(&self.error_text().unwrap_or_default(), 200);
        let reason = match (&self.error, &capture.error) {
            (_, Some(fault)) if capture.hit_limit() => fault.message.clone(),
            (Some(Expected { name, .. }), Some(_)) => {
                format!("the error does not contain \"{text}\" from {name}")
            }
            (Some(Expected { name, .. }), None) => {
                format!("the program succeeded, but {name} expects an error")
            }
            (None, _) => "the program failed".into(),
        };
        Failure { reason, evidence: capture.error.as_deref().map(Evidence::Error) }
    }
}

fn wrong_output(Expected { name, contents }: &Expected, actual: &[u8]) -> Failure<'static> {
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
    Failure { reason, evidence: Some(Evidence::Diff(diff(&expected, actual))) }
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
