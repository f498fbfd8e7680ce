//! A case's `.out` and `.err`, and whether a run matches them.

use std::path::PathBuf;

use anyhow::{Context, Result};
use esorun_toolkit::Diagnostic;
use esorun_toolkit::internal::text::cut;
use esorun_toolkit::internal::{Encoding, message};

use super::diff::diff;
use super::verdict::Verdict;
use crate::commands::test::cases::{Case, Kind};
use crate::commands::test::run::Run;
use crate::show::diagnostic::render;
use crate::show::path::name_of;
use crate::show::style::plain;

/// Each file that exists, with its contents.
#[derive(Debug)]
pub struct Expectation {
    pub output: Option<(PathBuf, Vec<u8>)>,
    pub error: Option<(PathBuf, Vec<u8>)>,
}

impl Expectation {
    pub fn of(case: &Case) -> Result<Self> {
        let with_contents = |file: PathBuf| -> Result<_> {
            let bytes =
                std::fs::read(&file).with_context(|| format!("cannot read {}", name_of(&file)))?;
            Ok((file, bytes))
        };
        let read = |kind| case.find(kind).map(with_contents).transpose();
        Ok(Self { output: read(Kind::Output)?, error: read(Kind::Error)? })
    }

    pub fn output_matches(&self, output: &[u8]) -> bool {
        self.output.as_ref().is_none_or(|(_, expected)| {
            expected == output
                || unmarked(expected) == output
                || with_lf(&unmarked(expected)) == output
                // Merthese writes the platform's newline, and a suite must pass on all of them.
                || (cfg!(windows) && with_lf(&unmarked(expected)) == with_lf(output))
        })
    }

    pub fn ending_matches(&self, run: &Run) -> bool {
        match (self.error_text(), &run.capture.error) {
            // An empty `.err` accepts any error, but not a limit. For that it must name the limit.
            (Some(text), Some(fault)) if run.capture.hit_limit() => {
                !text.is_empty() && mentions(fault, &text)
            }
            (Some(text), Some(fault)) => run.is_external || mentions(fault, &text),
            (text, fault) => text.is_none() && fault.is_none(),
        }
    }

    fn error_text(&self) -> Option<String> {
        let (_, bytes) = self.error.as_ref()?;
        Some(String::from_utf8_lossy(&with_lf(&unmarked(bytes))).trim().into())
    }

    pub fn judge(&self, run: &Run) -> Verdict {
        if let Some(crash) = &run.crash {
            return Verdict::failed(crash.clone(), String::new());
        }
        let capture = &run.capture;
        if !self.ending_matches(run) {
            let expected = cut(&self.error_text().unwrap_or_default(), 200);
            let reason = match (&self.error, &capture.error) {
                (_, Some(fault)) if capture.hit_limit() => fault.message.clone(),
                (Some((file, _)), Some(_)) => {
                    format!("the error does not contain \"{expected}\" from {}", name_of(file))
                }
                (Some((file, _)), None) => {
                    format!("the program succeeded, but {} expects an error", name_of(file))
                }
                (None, _) => "the program failed".into(),
            };
            let rendered = capture.error.as_ref().map(|fault| plain(&render(fault)));
            return Verdict::failed(reason, rendered.unwrap_or_default());
        }
        match &self.output {
            Some((file, expected)) if !self.output_matches(&capture.output) => {
                let mut expected = unmarked(expected);
                let actual = capture.output.as_slice();
                if !actual.contains(&b'\r') {
                    expected = with_lf(&expected);
                }
                let file = name_of(file);
                let reason = if expected.strip_suffix(b"\n") == Some(actual) {
                    format!("only the final newline differs: {file} has one that the output lacks")
                } else if actual.strip_suffix(b"\n") == Some(&expected) {
                    format!("only the final newline differs: the output has one that {file} lacks")
                } else {
                    format!("the output differs from {file}")
                };
                Verdict::failed(reason, diff(&expected, actual))
            }
            None if self.error.is_none() => Verdict::failed("no expectation".into(), String::new()),
            _ => Verdict::Passed,
        }
    }
}

/// Whether each line of `text` is part of the report of `fault`. The report's line of source is
/// left out, or else any word of the program would match.
fn mentions(fault: &Diagnostic, text: &str) -> bool {
    let forms = [message::summary(fault), format!("error: {}", fault.message)];
    text.lines().all(|line| forms.iter().any(|form| form.contains(line.trim())))
}

/// The contents of a file that starts with a byte-order mark, as plain UTF-8.
fn unmarked(bytes: &[u8]) -> Vec<u8> {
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
