//! A comparison as JSON.

use esorun_toolkit::internal::text::text_of;
use esorun_toolkit::internal::{Comparison, message};
use serde_json::{Value, json};

use crate::show::diagnostic::as_json;
use crate::show::json::document;

pub fn render(comparison: &Comparison) -> String {
    document(&fields(comparison))
}

pub fn render_tasks(tasks: &[(String, Comparison)]) -> String {
    let entries = tasks.iter().map(|(task, comparison)| {
        let mut entry = fields(comparison);
        entry["name"] = json!(task);
        entry
    });
    let holds = tasks.iter().all(|(_, comparison)| comparison.holds());
    document(&json!({ "ok": holds, "tasks": entries.collect::<Value>() }))
}

fn fields(comparison: &Comparison) -> Value {
    let programs = comparison.entries.iter().map(|entry| {
        json!({
            "name": entry.name,
            "language": entry.language.name(),
            "bytes": entry.bytes,
            "characters": entry.characters(),
            "steps": entry.capture.steps,
            "seconds": entry.timing.median.as_secs_f64(),
            "spread": { "low": entry.timing.low.as_secs_f64(), "high": entry.timing.high.as_secs_f64() },
            "runs": entry.timing.runs,
            "time_rank": entry.timing.rank,
            "peak_memory": entry.capture.peak_memory,
            "result": entry.result(),
            "error": entry.capture.error.as_deref().map(message::summary),
            "warning_count": entry.capture.warnings.len(),
            "warnings": entry.shown_warnings().iter().map(as_json).collect::<Vec<_>>(),
            "source": entry.source,
            "output": text_of(&entry.capture.output),
        })
    });
    let difference = comparison
        .difference
        .map(|at| json!({ "offset": at.offset, "line": at.line, "column": at.column }));
    json!({
        "ok": comparison.holds(),
        "agree": difference.is_none(),
        "difference": difference,
        "seed": comparison.seed,
        "programs": programs.collect::<Vec<_>>(),
        "skipped": comparison.modules,
    })
}
