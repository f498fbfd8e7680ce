//! A report in the Test Anything Protocol.

use std::fmt::Write;

use esorun_toolkit::internal::judge::Verdict;

use super::results::{Report, explanation};
use super::rules::OTHER_READING;
use crate::show::json;

pub fn render(report: &Report, out: &mut String) -> std::fmt::Result {
    let escape = |text: &str| text.replace('\\', "\\\\").replace('#', "\\#");
    let other_failures = report.other_failures();
    // `prove` knows no later version.
    writeln!(out, "TAP version 13\n1..{}", report.results.len() + other_failures.len())?;
    for (number, result) in (1..).zip(&report.results) {
        let name = escape(&result.name());
        match &result.verdict {
            Verdict::Passed => writeln!(out, "ok {number} - {name}")?,
            Verdict::Skipped(skip) => {
                writeln!(out, "ok {number} - {name} # SKIP {}", escape(&skip.to_string()))?
            }
            Verdict::Failed(failure)
            | Verdict::KnownFailure(failure)
            | Verdict::Differs(failure) => {
                let directive = match result.verdict {
                    Verdict::KnownFailure(_) => " # TODO known failure".into(),
                    Verdict::Differs(_) => format!(" # TODO {OTHER_READING}"),
                    _ => String::new(),
                };
                let reason = json::string(&failure.reason);
                let details = json::string(&explanation(result, failure));
                writeln!(out, "not ok {number} - {name}{directive}")?;
                writeln!(out, "  ---\n  message: {reason}\n  details: {details}\n  ...")?;
            }
        }
        result.warning_lines().iter().try_for_each(|line| writeln!(out, "# {line}"))?;
    }
    for (number, (name, _)) in (report.results.len() + 1..).zip(other_failures) {
        writeln!(out, "not ok {number} - {}", escape(&name))?;
    }
    report.notes().try_for_each(|line| writeln!(out, "# {line}"))
}
