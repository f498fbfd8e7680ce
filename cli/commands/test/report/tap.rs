//! A report in the Test Anything Protocol.

use std::fmt::Write;

use super::{NOTHING_RAN, Report, name};
use crate::commands::test::expectation::Verdict;
use crate::show::json;

pub fn render(report: &Report, out: &mut String) -> std::fmt::Result {
    let escape = |text: &str| text.replace('\\', "\\\\").replace('#', "\\#");
    let count = report.cases.len() + usize::from(report.is_idle());
    // `prove` knows no later version.
    writeln!(out, "TAP version 13\n1..{count}")?;
    for (number, case) in (1..).zip(&report.cases) {
        let name = escape(&name(&case.path));
        match &case.verdict {
            Verdict::Passed => writeln!(out, "ok {number} - {name}")?,
            Verdict::Skipped(reason) => {
                writeln!(out, "ok {number} - {name} # SKIP {}", escape(reason))?
            }
            Verdict::Failed { reason, details } => {
                let reason = json::string(reason);
                let details = json::string(&case.explanation(details));
                writeln!(
                    out,
                    "not ok {number} - {name}\n  ---\n  message: {reason}\n  details: {details}\n  ..."
                )?;
            }
        }
    }
    if report.is_idle() {
        writeln!(out, "not ok {count} - {NOTHING_RAN}")?;
    }
    report.changes().try_for_each(|change| writeln!(out, "# {change}"))
}
