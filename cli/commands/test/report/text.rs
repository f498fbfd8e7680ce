//! A report for the terminal.

use std::fmt::Write;

use esorun_toolkit::internal::text;

use super::{Counts, NOTHING_RAN, Report, name};
use crate::commands::test::expectation::Verdict;
use crate::show::style::{BAD, GOOD, NOTABLE};

pub fn render(report: &Report, out: &mut String) -> std::fmt::Result {
    for case in &report.cases {
        let name = name(&case.path);
        match &case.verdict {
            Verdict::Passed => writeln!(out, "{GOOD}ok{GOOD:#}    {name}")?,
            Verdict::Skipped(reason) => {
                writeln!(out, "{NOTABLE}skip{NOTABLE:#}  {name}: {reason}")?
            }
            Verdict::Failed { reason, details } => {
                writeln!(out, "{BAD}FAIL{BAD:#}  {name}: {reason}")?;
                for line in case.explanation(details).lines() {
                    match line.as_bytes().first() {
                        Some(b'-') => writeln!(out, "      {BAD}{line}{BAD:#}")?,
                        Some(b'+') => writeln!(out, "      {GOOD}{line}{GOOD:#}")?,
                        _ => writeln!(out, "      {line}")?,
                    }
                }
            }
        }
    }
    report.changes().try_for_each(|change| writeln!(out, "{change}"))?;
    let Counts { passed, failed, skipped } = report.counts();
    let time = text::time(report.time);
    writeln!(out, "{passed} passed, {failed} failed, {skipped} skipped in {time}")?;
    if report.is_idle() {
        writeln!(out, "{BAD}{NOTHING_RAN}{BAD:#}, so the suite fails")?;
    }
    Ok(())
}
