//! A report as JSON.

use esorun_toolkit::Language;
use esorun_toolkit::internal::judge::Verdict;
use esorun_toolkit::internal::suite::Case;
use serde_json::{Value, json};

use super::results::{Counts, Report, details};
use super::{coverage, rules};
use crate::show::diagnostic::as_json;
use crate::show::json;
use crate::show::path::name_of;

pub fn render(report: &Report) -> String {
    let tests = report.results.iter().map(|result| {
        let (reason, details) = match &result.verdict {
            Verdict::Passed => (None, None),
            Verdict::Failed(failure)
            | Verdict::KnownFailure(failure)
            | Verdict::Differs(failure) => {
                (Some(failure.reason.clone()), Some(details(result, failure)))
            }
            Verdict::Skipped(skip) => (Some(skip.to_string()), None),
        };
        let mut entry = identity(&result.case);
        entry["status"] = json!(result.verdict.status());
        entry["reason"] = json!(reason);
        entry["details"] = json!(details);
        entry["repeat"] = json!(result.repeat);
        entry["steps"] = json!(result.run_length.map_or(0, |run_length| run_length.steps));
        entry["seconds"] = json!(result.time.as_secs_f64());
        entry["warning_count"] = json!(result.warning_count);
        entry["warnings"] = result.warnings.iter().map(as_json).collect();
        if let Some(rule) = &result.rule {
            entry["kind"] = json!(rule.kind.name());
            entry["rule"] = json!(rule.text);
        }
        entry
    });
    let blessed = report
        .blessed
        .iter()
        .map(|(action, file)| json!({ "action": action, "path": name_of(file) }));
    let Counts { passed, failed, known_failures, skipped, warnings, .. } = report.counts();
    let mut document = json!({
        "ok": report.holds(),
        "passed": passed,
        "failed": failed,
        "known_failures": known_failures,
        "skipped": skipped,
        "warning_count": warnings,
        "seconds": report.time.as_secs_f64(),
        "tests": tests.collect::<Vec<_>>(),
        "unused": report.unused.iter().map(name_of).collect::<Vec<_>>(),
        "blessed": blessed.collect::<Vec<_>>(),
    });
    for (kind, counts) in rules::counts_by_kind(report) {
        document["kinds"][kind.name()] = json!({
            "passed": counts.passed,
            "failed": counts.failed,
            "known_failures": counts.known_failures,
            "differing": counts.differing,
            "skipped": counts.skipped,
        });
    }
    if let Some(suite) = &report.coverage {
        document["coverage"] = coverage::as_json(suite);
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
