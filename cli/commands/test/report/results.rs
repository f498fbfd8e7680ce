//! What every format reports.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use esorun_toolkit::internal::judge::{CaseResult, Evidence, Failure, Verdict};
use esorun_toolkit::internal::text::{count, visible};

use super::{coverage, lcov, rules};
use crate::commands::test::bless::Change;
use crate::commands::test::coverage::SuiteCoverage;
use crate::commands::test::suites::Suites;
use crate::show::diagnostic::render;
use crate::show::path::name_of;
use crate::show::style::plain;
use crate::system::files::destination::Destination;

pub const NOTHING_RAN: &str = "no program ran";
const TOO_LITTLE_COVERAGE: &str = "--fail-under asks for more";
const UNUSED: &str = "no program reads it";

#[derive(Debug)]
pub struct Report {
    pub results: Vec<CaseResult>,
    pub unused: Vec<PathBuf>,
    /// Whether an unused file fails the suite, as it does with `--no-skips`.
    pub is_unused_a_failure: bool,
    pub blessed: Vec<Change>,
    /// It is `None` unless it was asked for.
    pub coverage: Option<SuiteCoverage>,
    pub time: Duration,
    /// Whether it has only the cases that a change touched. Those need not include one that ran.
    pub is_partial: bool,
}

#[derive(Default)]
pub struct Counts {
    pub passed: usize,
    pub failed: usize,
    pub known_failures: usize,
    pub differing: usize,
    pub skipped: usize,
    pub warnings: usize,
}

impl Counts {
    pub fn of<'a>(results: impl IntoIterator<Item = &'a CaseResult>) -> Self {
        let mut counts = Self::default();
        for result in results {
            match result.verdict {
                Verdict::Passed => counts.passed += 1,
                Verdict::Failed(_) => counts.failed += 1,
                Verdict::KnownFailure(_) => counts.known_failures += 1,
                Verdict::Differs(_) => counts.differing += 1,
                Verdict::Skipped(_) => counts.skipped += 1,
            }
            counts.warnings += result.warning_count;
        }
        counts
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed, ", self.passed, self.failed)?;
        if self.known_failures > 0 {
            write!(f, "{}, ", count(self.known_failures, "known failure"))?;
        }
        if self.differing > 0 {
            write!(f, "{} differing, ", self.differing)?;
        }
        write!(f, "{} skipped", self.skipped)
    }
}

impl Report {
    pub fn counts(&self) -> Counts {
        Counts::of(&self.results)
    }

    /// Whether the suite fails because no program ran.
    pub fn is_idle(&self) -> bool {
        !self.is_partial
            && matches!(
                self.counts(),
                Counts { passed: 0, failed: 0, known_failures: 0, differing: 0, .. }
            )
    }

    pub fn holds(&self) -> bool {
        self.counts().failed == 0 && self.other_failures().is_empty()
    }

    /// What fails the suite and is no case: a name and a reason, both safe to show. Tools that read TAP
    /// or JUnit look only at the cases, so there each of these is reported as one.
    pub fn other_failures(&self) -> Vec<(String, &'static str)> {
        let unused = self.unused.iter().filter(|_| self.is_unused_a_failure);
        let unused = unused.map(|file| (visible(&name_of(file)).into(), UNUSED));
        let idle = self.is_idle().then(|| (NOTHING_RAN.into(), NOTHING_RAN));
        let shortfall = self.coverage_shortfall().map(|shortfall| (shortfall, TOO_LITTLE_COVERAGE));
        unused.chain(idle).chain(shortfall).collect()
    }

    pub fn coverage_shortfall(&self) -> Option<String> {
        self.coverage.as_ref()?.shortfall()
    }

    /// The lines about coverage. A quiet report leaves out the files that are fully covered.
    pub fn coverage_lines(&self, is_quiet: bool) -> Vec<String> {
        self.coverage.as_ref().map(|suite| coverage::lines(suite, is_quiet)).unwrap_or_default()
    }

    /// Writes the coverage of `suites` to the `destination` of `--lcov`, if there is one.
    pub fn write_lcov(&self, destination: Option<&Destination>, suites: &Suites<'_>) -> Result<()> {
        let Some((destination, coverage)) = destination.zip(self.coverage.as_ref()) else {
            return Ok(());
        };
        destination.write(&lcov::tracefile(coverage, &*suites.disk)?)
    }

    /// A line for each unused file.
    pub fn unused_lines(&self) -> impl Iterator<Item = String> {
        let names = self.unused.iter().map(name_of);
        names.map(|name| format!("unused {}: {UNUSED}", visible(&name)))
    }

    /// The lines for which TAP and JUnit have no element of their own.
    pub fn notes(&self) -> impl Iterator<Item = String> {
        let files = self.unused_lines().chain(self.changes());
        files.chain(self.coverage_lines(false)).chain(rules::summary(self))
    }

    /// A line for each file that was blessed.
    pub fn changes(&self) -> impl Iterator<Item = String> {
        self.blessed.iter().map(|(action, file)| format!("{action} {}", visible(&name_of(file))))
    }
}

/// The rule that `result` has broken, the evidence for that `failure`, and its notes.
pub fn details(result: &CaseResult, failure: &Failure) -> String {
    let Failure { evidence, notes, .. } = failure;
    let evidence = evidence.as_ref().and_then(|evidence| match evidence {
        Evidence::Diff { lines, .. } => rules::needs_diff(failure).then(|| lines.clone()),
        Evidence::Error(fault) => Some(plain(&render(fault))),
    });
    let rule = rules::broken_rule(result, failure).into_iter();
    rule.chain(evidence).chain(notes.iter().cloned()).collect::<Vec<_>>().join("\n")
}

/// All that is shown below the reason why `result` is a `failure`.
pub fn explanation(result: &CaseResult, failure: &Failure) -> String {
    let repeat = result.repeat.iter().map(|command| format!("repeat with: {}", visible(command)));
    let details = details(result, failure);
    details.lines().map(Into::into).chain(repeat).collect::<Vec<String>>().join("\n")
}
