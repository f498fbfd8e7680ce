//! What every format reports.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use esorun_toolkit::internal::visible;

use super::{coverage, lcov};
use crate::commands::test::args::Args;
use crate::commands::test::bless::Change;
use crate::commands::test::coverage::FileCoverage;
use crate::commands::test::judge::CaseResult;
use crate::commands::test::judge::verdict::Verdict;
use crate::show::path::name_of;

pub const NOTHING_RAN: &str = "no program ran";

#[derive(Debug)]
pub struct Report {
    pub results: Vec<CaseResult>,
    pub unused: Vec<PathBuf>,
    pub blessed: Vec<Change>,
    /// It is `None` unless it was asked for.
    pub coverage: Option<Vec<FileCoverage>>,
    pub time: Duration,
    /// Whether it has only the cases that a change touched. Those need not include one that ran.
    pub is_partial: bool,
}

#[derive(Default)]
pub struct Counts {
    pub passed: usize,
    pub failed: usize,
    pub skipped: usize,
    pub warnings: usize,
}

impl Report {
    pub fn counts(&self) -> Counts {
        let mut counts = Counts::default();
        for result in &self.results {
            match result.verdict {
                Verdict::Passed => counts.passed += 1,
                Verdict::Failed { .. } => counts.failed += 1,
                Verdict::Skipped(_) => counts.skipped += 1,
            }
            counts.warnings += result.warning_count;
        }
        counts
    }

    /// Whether the suite fails because no program ran.
    pub fn is_idle(&self) -> bool {
        !self.is_partial && matches!(self.counts(), Counts { passed: 0, failed: 0, .. })
    }

    pub fn holds(&self) -> bool {
        self.counts().failed == 0 && !self.is_idle()
    }

    /// The lines about coverage. A quiet report leaves out the files that are fully covered.
    pub fn coverage_lines(&self, is_quiet: bool) -> Vec<String> {
        let is_listed = |file: &FileCoverage| !is_quiet || !file.coverage.gaps.is_empty();
        self.coverage.as_ref().map(|files| coverage::lines(files, is_listed)).unwrap_or_default()
    }

    /// Writes the file of `--lcov`, if there is one.
    pub fn write_lcov(&self, args: &Args) -> Result<()> {
        let wanted = args.lcov.as_ref().zip(self.coverage.as_ref());
        wanted.map_or(Ok(()), |(path, files)| lcov::write(path, files))
    }

    /// A line for each unused file.
    pub fn unused_lines(&self) -> impl Iterator<Item = String> {
        let names = self.unused.iter().map(name_of);
        names.map(|name| format!("unused {}: no program reads it", visible(&name)))
    }

    /// A line for each file that was blessed.
    pub fn changes(&self) -> impl Iterator<Item = String> {
        self.blessed.iter().map(|(action, file)| format!("{action} {}", visible(&name_of(file))))
    }
}
