//! The part of a report that is about coverage.

use esorun_toolkit::internal::profile::Gap;
use esorun_toolkit::internal::text::{count, cut, percent};
use esorun_toolkit::internal::visible;
use serde_json::{Value, json};

use crate::commands::test::coverage::FileCoverage;

/// The most gaps of one file that are listed, outside JSON and LCOV.
const MAX_GAPS: usize = 20;
const GAP_WIDTH: usize = 50;

/// A line for each file and each of its gaps, and then the total. They are safe to show.
pub fn lines<'a>(
    files: &'a [FileCoverage],
    is_listed: impl Fn(&'a FileCoverage) -> bool,
) -> Vec<String> {
    let mut lines = Vec::new();
    for FileCoverage { name, coverage, .. } in files.iter().filter(|file| is_listed(file)) {
        let name = visible(name);
        lines.push(format!(
            "{:>4}  {name}: {} of {}",
            coverage.share(),
            coverage.covered,
            coverage.code
        ));
        // Where nothing ran, a list of all the lines would say no more.
        let gaps = if coverage.covered > 0 { &coverage.gaps[..] } else { &[] };
        let (shown, more) = gaps.split_at(gaps.len().min(MAX_GAPS));
        lines.extend(shown.iter().map(|Gap { line, column, text }| {
            format!("      {name}:{line}:{column}: never ran: {}", visible(&cut(text, GAP_WIDTH)))
        }));
        lines.extend(
            (!more.is_empty()).then(|| format!("      … {}", count(more.len(), "more place"))),
        );
    }
    let (covered, code) = totals(files);
    lines.push(format!(
        "coverage: {}, {covered} of {}",
        percent(covered, code),
        count(code as usize, "command")
    ));
    lines
}

pub fn as_json(files: &[FileCoverage]) -> Value {
    let (covered, code) = totals(files);
    let files = files.iter().map(|FileCoverage { name, coverage, .. }| {
        let missed = coverage.gaps.iter().map(
            |Gap { line, column, text }| json!({ "line": line, "column": column, "text": text }),
        );
        json!({
            "path": name,
            "commands": coverage.code,
            "covered": coverage.covered,
            "missed": missed.collect::<Value>(),
        })
    });
    json!({ "commands": code, "covered": covered, "files": files.collect::<Value>() })
}

/// The commands that ran, and all commands.
fn totals(files: &[FileCoverage]) -> (u64, u64) {
    let all = || files.iter().map(|file| &file.coverage);
    (all().map(|it| it.covered).sum(), all().map(|it| it.code).sum())
}
