//! A comparison, or a table of tasks, as JSON.

use std::iter::zip;

use esorun_toolkit::internal::compare::{Comparison, Entry};
use esorun_toolkit::internal::judge::CaseResult;
use esorun_toolkit::internal::message;
use esorun_toolkit::internal::task_table::{Ranking, TaskRow, TaskTable};
use esorun_toolkit::internal::text::text_of;
use serde_json::{Value, json};

use crate::show::diagnostic::as_json;
use crate::show::json::document;
use crate::show::path::name_of;

pub fn comparison(comparison: &Comparison) -> String {
    document(&fields(comparison))
}

pub fn table(table: &TaskTable) -> String {
    document(&json!({
        "ok": table.holds(),
        "languages": table.languages.iter().map(|language| language.name()).collect::<Value>(),
        "tasks": table.rows.iter().map(|row| task(row, table)).collect::<Value>(),
        "rankings": table.rankings.iter().map(|it| ranking(it, table)).collect::<Value>(),
        "skipped": table.without_row.modules,
        "unreadable": unreadable(&table.without_row),
    }))
}

fn task(row: &TaskRow, table: &TaskTable) -> Value {
    let gaps = table.languages.iter().filter_map(|it| Some((it.name(), row.gap(it)?)));
    let mut task = fields(&row.comparison);
    task["name"] = json!(row.name);
    task["summary"] = json!(row.about().summary());
    task["ok"] = json!(!row.comparison.has_failure());
    task["gaps"] = gaps.collect();
    task
}

fn ranking(ranking: &Ranking, table: &TaskTable) -> Value {
    let names = || ranking.languages.iter().map(|language| language.name());
    let relative = ranking
        .ratios
        .iter()
        .map(|(measure, ratios)| (measure.name, zip(names(), ratios.clone()).collect::<Value>()));
    json!({
        "languages": names().collect::<Value>(),
        "tasks": ranking.tasks.iter().map(|&row| &*table.rows[row].name).collect::<Value>(),
        "relative": relative.collect::<Value>(),
    })
}

fn fields(comparison: &Comparison) -> Value {
    let difference = comparison
        .difference
        .map(|at| json!({ "offset": at.offset, "line": at.line, "column": at.column }));
    json!({
        "ok": comparison.holds(),
        "agree": difference.is_none(),
        "difference": difference,
        "seed": comparison.seed,
        "case": comparison.case,
        "input": comparison.input_name(),
        "programs": comparison.entries.iter().map(|it| program(it, comparison)).collect::<Value>(),
        "skipped": comparison.modules,
        "unreadable": unreadable(comparison),
    })
}

fn program(entry: &Entry, comparison: &Comparison) -> Value {
    json!({
        "name": entry.name,
        "language": entry.language().name(),
        "code_size": entry.code_size,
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
        "status": comparison.grade(entry).name(),
        "cases": entry.cases().map(case).collect::<Value>(),
        "warning_count": entry.capture.warnings.len(),
        "warnings": entry.shown_warnings().iter().map(as_json).collect::<Vec<_>>(),
        "source": entry.source(),
        "output": text_of(&entry.capture.output),
    })
}

fn case(result: &CaseResult) -> Value {
    json!({
        "label": result.case.label.as_ref().map(name_of),
        "status": result.verdict.status(),
        "reason": result.verdict.failure().map(|failure| &failure.reason),
    })
}

fn unreadable(comparison: &Comparison) -> Value {
    let files = comparison.unreadable.iter();
    files.map(|file| json!({ "name": file.name, "error": message::summary(&file.cause) })).collect()
}
