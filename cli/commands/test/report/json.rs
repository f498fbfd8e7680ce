//! A report as JSON.

use esorun_toolkit::Language;
use serde_json::{Value, json};

use super::coverage;
use super::results::{Counts, Report};
use crate::commands::test::cases::Case;
use crate::commands::test::judge::verdict::Verdict;
use crate::show::diagnostic::as_json;
use crate::show::json;
use crate::show::path::name_of;

pub fn render(report: &Report) -> String {
    let tests = report.results.iter().map(|result| {
        let (status, reason, details) = match &result.verdict {
            Verdict::Passed => ("passed", None, None),
            Verdict::Failed { reason, details } => ("failed", Some(reason), Some(details)),
            Verdict::Skipped(reason) => ("skipped", Some(reason), None),
        };
        let mut entry = identity(&result.case);
        entry["status"] = json!(status);
        entry["reason"] = json!(reason);
        entry["details"] = json!(details);
        entry["repeat"] = json!(result.repeat);
        entry["steps"] = json!(result.ending.map_or(0, |ending| ending.steps));
        entry["seconds"] = json!(result.time.as_secs_f64());
        entry["warning_count"] = json!(result.warning_count);
        entry["warnings"] = result.warnings.iter().map(as_json).collect();
        entry
    });
    let blessed = report
        .blessed
        .iter()
        .map(|(action, file)| json!({ "action": action, "path": name_of(file) }));
    let Counts { passed, failed, skipped, warnings } = report.counts();
    let mut document = json!({
        "ok": report.holds(),
        "passed": passed,
        "failed": failed,
        "skipped": skipped,
        "warning_count": warnings,
        "seconds": report.time.as_secs_f64(),
        "tests": tests.collect::<Vec<_>>(),
        "unused": report.unused.iter().map(name_of).collect::<Vec<_>>(),
        "blessed": blessed.collect::<Vec<_>>(),
    });
    if let Some(files) = &report.coverage {
        document["coverage"] = coverage::as_json(files);
    }
    json::document(&document)
}

/// The fields that say which case an entry is about.
pub fn identity(case: &Case) -> Value {
    json!({
        "name": case.name(),
        "path": name_of(&case.program),
        "label": case.label.as_ref().map(name_of),
        "language": case.language().map(Language::name),
    })
}
