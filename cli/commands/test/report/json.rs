//! A report as JSON.

use serde_json::json;

use super::{Counts, Report};
use crate::commands::test::expectation::Verdict;
use crate::show::json;
use crate::show::path::name_of;

pub fn render(report: &Report) -> String {
    let tests = report.cases.iter().map(|case| {
        let (status, reason, details) = match &case.verdict {
            Verdict::Passed => ("passed", None, None),
            Verdict::Failed { reason, details } => ("failed", Some(reason), Some(details)),
            Verdict::Skipped(reason) => ("skipped", Some(reason), None),
        };
        json!({
            "path": name_of(&case.path),
            "language": case.language(),
            "status": status,
            "reason": reason,
            "details": details,
            "repeat": case.repeat,
            "steps": case.steps,
            "seconds": case.time.as_secs_f64(),
        })
    });
    let blessed = report
        .blessed
        .iter()
        .map(|(action, file)| json!({ "action": action, "path": name_of(file) }));
    let Counts { passed, failed, skipped } = report.counts();
    json::document(&json!({
        "ok": report.holds(),
        "passed": passed,
        "failed": failed,
        "skipped": skipped,
        "seconds": report.time.as_secs_f64(),
        "tests": tests.collect::<Vec<_>>(),
        "blessed": blessed.collect::<Vec<_>>(),
    }))
}
