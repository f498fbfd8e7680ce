//! A comparison as JSON.

use esorun_toolkit::internal::text::text_of;
use esorun_toolkit::internal::{Comparison, message};
use serde_json::json;

use crate::show::json::document;

pub fn render(comparison: &Comparison) -> String {
    let programs = comparison.entries.iter().map(|entry| {
        json!({
            "name": entry.name,
            "language": entry.language.name(),
            "bytes": entry.bytes,
            "characters": entry.characters(),
            "steps": entry.capture.steps,
            "seconds": entry.capture.time.as_secs_f64(),
            "peak_memory": entry.capture.peak_memory,
            "result": entry.result(),
            "error": entry.capture.error.as_deref().map(message::summary),
            "source": entry.source,
            "output": text_of(&entry.capture.output),
        })
    });
    let difference = comparison
        .difference
        .map(|at| json!({ "offset": at.offset, "line": at.line, "column": at.column }));
    document(&json!({
        "ok": comparison.holds(),
        "agree": difference.is_none(),
        "difference": difference,
        "seed": comparison.seed,
        "programs": programs.collect::<Vec<_>>(),
    }))
}
