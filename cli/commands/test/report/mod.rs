//! A suite's results, in each format.

mod json;
mod junit;
mod tap;
mod text;

use std::path::Path;
use std::time::Duration;

use esorun_toolkit::internal::visible;

use super::bless::Change;
use super::case::Case;
use super::expectation::Verdict;
use crate::show::path::name_of;

const NOTHING_RAN: &str = "no program ran";

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Tap,
    Junit,
    Json,
}

#[derive(Debug)]
pub struct Report {
    pub cases: Vec<Case>,
    pub blessed: Vec<Change>,
    pub time: Duration,
}

#[derive(Default)]
struct Counts {
    passed: usize,
    failed: usize,
    skipped: usize,
}

fn name(path: &Path) -> String {
    visible(&name_of(path)).into()
}

impl Report {
    fn counts(&self) -> Counts {
        let mut counts = Counts::default();
        for case in &self.cases {
            match case.verdict {
                Verdict::Passed => counts.passed += 1,
                Verdict::Failed { .. } => counts.failed += 1,
                Verdict::Skipped(_) => counts.skipped += 1,
            }
        }
        counts
    }

    fn is_idle(&self) -> bool {
        matches!(self.counts(), Counts { passed: 0, failed: 0, .. })
    }

    pub fn holds(&self) -> bool {
        matches!(self.counts(), Counts { passed: 1.., failed: 0, .. })
    }

    pub fn render(&self, format: Format) -> String {
        let mut out = String::new();
        // Writing to a string cannot fail.
        let _ = match format {
            Format::Text => text::render(self, &mut out),
            Format::Tap => tap::render(self, &mut out),
            Format::Junit => junit::render(self, &mut out),
            Format::Json => return json::render(self),
        };
        out
    }

    fn changes(&self) -> impl Iterator<Item = String> {
        self.blessed.iter().map(|(action, file)| format!("{action} {}", name(file)))
    }
}
