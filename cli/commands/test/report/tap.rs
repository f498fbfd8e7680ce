//! A report in the Test Anything Protocol.

use std::fmt::Write;

use super::results::{NOTHING_RAN, Report};
use crate::commands::test::judge::verdict::Verdict;
use crate::show::json;

pub fn render(report: &Report, out: &mut String) -> std::fmt::Result {
    let escape = |text: &str| text.replace('\\', "\\\\").replace('#', "\\#");
    let count = report.results.len() + usize::from(report.is_idle());
    // `prove` knows no later version.
    writeln!(out, "TAP version 13\n1..{count}")?;
    for (number, result) in (1..).zip(&report.results) {
        let name = escape(&result.name());
        match &result.verdict {
            Verdict::Passed => writeln!(out, "ok {number} - {name}")?,
            Verdict::Skipped(reason) => {
                writeln!(out, "ok {number} - {name} # SKIP {}", escape(reason))?
            }
            Verdict::Failed { reason, details } => {
                let reason = json::string(reason);
                let details = json::string(&result.explanation(details));
                writeln!(
                    out,
                    "not ok {number} - {name}\n  ---\n  message: {reason}\n  details: {details}\n  ..."
                )?;
            }
        }
        result.warning_lines().iter().try_for_each(|line| writeln!(out, "# {line}"))?;
    }
    if report.is_idle() {
        writeln!(out, "not ok {count} - {NOTHING_RAN}")?;
    }
    let mut notes =
        report.unused_lines().chain(report.changes()).chain(report.coverage_lines(false));
    notes.try_for_each(|line| writeln!(out, "# {line}"))
}
