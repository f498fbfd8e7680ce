//! One program's line in the report.

use std::path::{Path, PathBuf};
use std::time::Duration;

use esorun_toolkit::Language;
use esorun_toolkit::internal::visible;

use super::expectation::Verdict;

#[derive(Debug)]
pub struct Case {
    pub path: PathBuf,
    pub verdict: Verdict,
    pub steps: u64,
    pub time: Duration,
    /// The command that repeats a failed run.
    pub repeat: Option<String>,
}

impl Case {
    pub fn new(path: &Path, verdict: Verdict) -> Self {
        Self { path: path.into(), verdict, steps: 0, time: Duration::ZERO, repeat: None }
    }

    pub fn language(&self) -> Option<&'static str> {
        Language::of(&self.path).map(Language::name)
    }

    /// What a failure shows below its reason.
    pub fn explanation(&self, details: &str) -> String {
        let repeat = self.repeat.iter().map(|command| format!("repeat with: {}", visible(command)));
        details.lines().map(Into::into).chain(repeat).collect::<Vec<String>>().join("\n")
    }
}
