//! A report for the terminal.

use std::fmt::{Result, Write};

use esorun_toolkit::internal::judge::{CaseResult, Failure, Verdict};
use esorun_toolkit::internal::text::{count, time};

use super::results::{NOTHING_RAN, Report, explanation};
use super::rules;
use crate::show::style::{BAD, GOOD, NOTABLE};

/// Cases on one line of a quiet report.
const MARKS: usize = 80;
pub const INDENT: &str = "      ";

pub fn render(report: &Report, out: &mut String) -> Result {
    report.results.iter().try_for_each(|result| entry(result, out))?;
    report.unused_lines().try_for_each(|line| writeln!(out, "{line}"))?;
    coverage(&report.coverage_lines(false), out)?;
    summary(report, out)
}

/// One character for each case, and then the failures.
pub fn render_quietly(report: &Report, out: &mut String) -> Result {
    for line in report.results.chunks(MARKS) {
        for result in line {
            match result.verdict {
                Verdict::Passed => write!(out, ".")?,
                Verdict::Failed(_) => write!(out, "{BAD}F{BAD:#}")?,
                Verdict::KnownFailure(_) => write!(out, "{NOTABLE}x{NOTABLE:#}")?,
                Verdict::Differs(_) => write!(out, "{NOTABLE}d{NOTABLE:#}")?,
                Verdict::Skipped(_) => write!(out, "{NOTABLE}s{NOTABLE:#}")?,
            }
        }
        writeln!(out)?;
    }
    let mut failures = report.results.iter().filter(|result| result.verdict.is_failure());
    failures.try_for_each(|result| entry(result, out))?;
    if report.is_unused_a_failure {
        report.unused_lines().try_for_each(|line| writeln!(out, "{line}"))?;
    }
    coverage(&report.coverage_lines(true), out)?;
    summary(report, out)
}

fn coverage(lines: &[String], out: &mut String) -> Result {
    if lines.is_empty() { Ok(()) } else { writeln!(out, "\n{}", lines.join("\n")) }
}

fn entry(result: &CaseResult, out: &mut String) -> Result {
    let name = result.name();
    match &result.verdict {
        Verdict::Passed => writeln!(out, "{GOOD}ok{GOOD:#}    {name}")?,
        Verdict::Skipped(reason) => writeln!(out, "{NOTABLE}skip{NOTABLE:#}  {name}: {reason}")?,
        Verdict::KnownFailure(failure) => {
            writeln!(out, "{NOTABLE}known{NOTABLE:#} {name}: {}", failure.reason)?
        }
        Verdict::Differs(failure) => {
            writeln!(out, "{NOTABLE}diff{NOTABLE:#}  {name}: {}", failure.reason)?;
            explain(result, failure, out)?;
        }
        Verdict::Failed(failure) => {
            writeln!(out, "{BAD}FAIL{BAD:#}  {name}: {}", failure.reason)?;
            explain(result, failure, out)?;
        }
    }
    let warnings = result.warning_lines();
    warnings.iter().try_for_each(|line| writeln!(out, "{INDENT}{NOTABLE}{line}{NOTABLE:#}"))
}

fn explain(result: &CaseResult, failure: &Failure, out: &mut String) -> Result {
    explanation(result, failure).lines().try_for_each(|line| match line.as_bytes().first() {
        Some(b'-') => writeln!(out, "{INDENT}{BAD}{line}{BAD:#}"),
        Some(b'+') => writeln!(out, "{INDENT}{GOOD}{line}{GOOD:#}"),
        _ => writeln!(out, "{INDENT}{line}"),
    })
}

fn summary(report: &Report, out: &mut String) -> Result {
    report.changes().try_for_each(|change| writeln!(out, "{change}"))?;
    let counts = report.counts();
    let notable = [(counts.warnings, "warning"), (report.unused.len(), "unused file")].into_iter();
    let notable: Vec<_> = notable
        .filter(|&(number, _)| number > 0)
        .map(|(number, noun)| count(number, noun))
        .collect();
    if !notable.is_empty() {
        writeln!(out, "{NOTABLE}{}{NOTABLE:#}", notable.join(", "))?;
    }
    rules::summary(report).iter().try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out, "{counts} in {}", time(report.time))?;
    if report.is_unused_a_failure && !report.unused.is_empty() {
        writeln!(out, "{BAD}a file is unused{BAD:#}, so the suite fails (--no-skips)")?;
    }
    if let Some(shortfall) = report.coverage_shortfall() {
        writeln!(out, "{BAD}{shortfall}{BAD:#}, so the suite fails (--fail-under)")?;
    }
    if report.is_idle() {
        writeln!(out, "{BAD}{NOTHING_RAN}{BAD:#}, so the suite fails")?;
    }
    Ok(())
}
