//! The part of a report that is about coverage.

use esorun_toolkit::internal::profile::Gap;
use esorun_toolkit::internal::text::{count, cut, percent, visible};
use serde_json::{Value, json};

use super::text::INDENT;
use crate::commands::test::coverage::{FileCoverage, SuiteCoverage};

/// The most gaps of one file that are listed, outside JSON and LCOV.
const MAX_GAPS: usize = 20;
const GAP_WIDTH: usize = 50;

/// The lines of each file, and then the total. They are safe to show. A quiet report leaves out the
/// files that are fully covered.
pub fn lines(suite: &SuiteCoverage, is_quiet: bool) -> Vec<String> {
    let is_listed = |file: &&FileCoverage| !is_quiet || file.coverage.covered < file.coverage.code;
    let mut lines: Vec<_> = suite.files.iter().filter(is_listed).flat_map(lines_of_file).collect();
    for (name, reason) in &suite.uncounted {
        lines.push(format!("   ?  {}: not counted: {}", visible(name), visible(reason)));
    }
    let (covered, code) = suite.totals();
    let commands = count(code as usize, "command");
    lines.push(match suite.is_complete() {
        true => format!("coverage: {}, {covered} of {commands}", percent(covered, code)),
        false => format!("coverage: incomplete, {covered} of {commands} were seen to run"),
    });
    lines
}

fn lines_of_file(FileCoverage { name, coverage, .. }: &FileCoverage) -> Vec<String> {
    let name = visible(name);
    let counts = format!("{} of {}", coverage.covered, coverage.code);
    let mut lines = vec![match coverage.is_complete() {
        true => format!("{:>4}  {name}: {counts}", coverage.share()),
        false => format!("   ?  {name}: at least {counts}"),
    }];
    if coverage.is_cut_short {
        lines
            .push(format!("{INDENT}{name}: the count was cut short by a limit, such as --timeout"));
    }
    // Where nothing ran, a list of all the lines would say no more.
    let gaps = if coverage.covered > 0 { &coverage.gaps[..] } else { &[] };
    let (shown, more) = gaps.split_at(gaps.len().min(MAX_GAPS));
    lines.extend(shown.iter().map(|Gap { line, column, text }| {
        format!("{INDENT}{name}:{line}:{column}: never ran: {}", visible(&cut(text, GAP_WIDTH)))
    }));
    lines.extend(
        (!more.is_empty()).then(|| format!("{INDENT}… {}", count(more.len(), "more place"))),
    );
    lines
}

pub fn as_json(suite: &SuiteCoverage) -> Value {
    let (covered, code) = suite.totals();
    let files = suite.files.iter().map(|FileCoverage { name, coverage, .. }| {
        let missed = coverage.gaps.iter().map(
            |Gap { line, column, text }| json!({ "line": line, "column": column, "text": text }),
        );
        json!({
            "path": name,
            "commands": coverage.code,
            "covered": coverage.covered,
            "complete": coverage.is_complete(),
            "missed": missed.collect::<Value>(),
        })
    });
    let uncounted =
        suite.uncounted.iter().map(|(name, reason)| json!({ "path": name, "reason": reason }));
    json!({
        "commands": code,
        "covered": covered,
        "complete": suite.is_complete(),
        "files": files.collect::<Value>(),
        "uncounted": uncounted.collect::<Value>(),
    })
}
