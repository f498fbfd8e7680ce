//! The files beside a program, and whether a run matches them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use esorun_toolkit::internal::text::cut;
use esorun_toolkit::internal::{Encoding, message, visible};
use esorun_toolkit::{Capture, Diagnostic};

use super::diff::diff;
use crate::show::diagnostic::render;
use crate::show::path::name_of;
use crate::show::style::plain;
use crate::system::files::is_file_or_broken_link;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Input,
    Output,
    Error,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Input, Self::Output, Self::Error];

    fn extension(self) -> &'static str {
        match self {
            Self::Input => "in",
            Self::Output => "out",
            Self::Error => "err",
        }
    }

    /// `name.ext.out` for `name.ext`.
    pub fn own(self, program: &Path) -> PathBuf {
        program.with_added_extension(self.extension())
    }

    /// `name.out` for `name.ext`.
    pub fn shared(self, program: &Path) -> PathBuf {
        program.with_extension(self.extension())
    }

    /// `file` as it exists, with its extension in either letter case.
    pub fn existing(self, file: PathBuf) -> Option<PathBuf> {
        let upper = file.with_extension(self.extension().to_uppercase());
        [file, upper].into_iter().find(|file| is_file_or_broken_link(file))
    }

    /// The file of this kind that applies to `program`.
    pub fn find(self, program: &Path) -> Option<PathBuf> {
        self.existing(self.own(program)).or_else(|| self.existing(self.shared(program)))
    }

    fn read(self, program: &Path) -> Result<Option<(PathBuf, Vec<u8>)>> {
        let read = |file: PathBuf| {
            let bytes =
                std::fs::read(&file).with_context(|| format!("cannot read {}", name_of(&file)))?;
            Ok((file, bytes))
        };
        self.find(program).map(read).transpose()
    }
}

#[derive(Debug)]
pub enum Verdict {
    Passed,
    /// Both texts are safe to show.
    Failed {
        reason: String,
        details: String,
    },
    Skipped(String),
}

impl Verdict {
    pub fn failed(reason: String, details: String) -> Self {
        Self::Failed { reason: visible(&reason).into(), details }
    }

    pub fn unreadable(error: &anyhow::Error) -> Self {
        Self::failed(format!("{error:#}"), String::new())
    }

    /// Adds a line to the details of a failure.
    pub fn remark(&mut self, line: &str) {
        if let Self::Failed { details, .. } = self {
            let lines = details.lines().map(Into::into).chain([visible(line)]);
            *details = lines.collect::<Vec<_>>().join("\n");
        }
    }
}

/// A program's `.out` and `.err` files, with their contents.
#[derive(Debug)]
pub struct Expectation {
    pub output: Option<(PathBuf, Vec<u8>)>,
    pub error: Option<(PathBuf, Vec<u8>)>,
}

impl Expectation {
    pub fn of(program: &Path) -> Result<Self> {
        Ok(Self { output: Kind::Output.read(program)?, error: Kind::Error.read(program)? })
    }

    pub fn exists(program: &Path) -> bool {
        Kind::Output.find(program).or_else(|| Kind::Error.find(program)).is_some()
    }

    /// Why `program` is skipped.
    pub fn missing(program: &Path) -> String {
        let name = Path::new(program.file_name().unwrap_or_default());
        let [output, error] = [Kind::Output, Kind::Error].map(|kind| kind.shared(name));
        visible(&format!("no expectation: there is no {} or {}", name_of(output), name_of(error)))
            .into()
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

    pub fn ending_matches(&self, capture: &Capture) -> bool {
        match (self.error_text(), &capture.error) {
            // Only a text that says so accepts a limit.
            (Some(text), Some(fault)) => {
                mentions(fault, &text) && !(text.is_empty() && capture.hit_limit())
            }
            (text, fault) => text.is_none() && fault.is_none(),
        }
    }

    fn error_text(&self) -> Option<String> {
        let (_, bytes) = self.error.as_ref()?;
        Some(String::from_utf8_lossy(&with_lf(&unmarked(bytes))).trim().into())
    }

    pub fn judge(&self, capture: &Capture) -> Verdict {
        if !self.ending_matches(capture) {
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

/// The source line is left out, or any word of the program would do as its message.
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
