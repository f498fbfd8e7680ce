//! What a report says of cases that have a rule, as those of the conformance suite do.

use std::path::Path;

use esorun_toolkit::internal::judge::{BrokenCase, CaseResult, Evidence, Failure, RuleKind};
use esorun_toolkit::internal::text::{cut, escaped, escaped_line, text_of, visible};

use super::results::{Counts, Report};
use crate::show::layout::wrap;
use crate::show::path::name_of;

pub const OTHER_READING: &str = "another reading is no bug";
/// The columns of a rule. With the indentation of a report, they fit a terminal of 80.
const WIDTH: usize = 72;
/// The most bytes of an output that is shown in one line.
const SHORT_OUTPUT: usize = 60;

/// The rule that `result` has broken, its sources, its input and the two outputs. There are no lines if
/// the case has no rule.
pub fn broken_rule(result: &CaseResult, failure: &Failure) -> Vec<String> {
    let Some((rule, case)) = result.rule.as_ref().zip(failure.broken_case.as_deref()) else {
        return Vec::new();
    };
    let mut lines = vec![match rule.kind {
        RuleKind::Described => "the description's rule:".into(),
        RuleKind::Original => "the original interpreter's rule:".into(),
        RuleKind::Decided => format!("esorun's rule, where {OTHER_READING}:"),
    }];
    lines.extend(wrap(&visible(&rule.text), WIDTH).iter().map(|line| format!("  {line}")));

    let folder = result.case.program.parent().unwrap_or(Path::new(""));
    for (path, text) in &case.sources {
        lines.push(match *path == result.case.program {
            true => "program:".into(),
            false => format!("{}:", visible(&name_of(path.strip_prefix(folder).unwrap_or(path)))),
        });
        lines.extend(listing(text));
    }
    lines.extend(case.input.iter().map(|input| format!("input:    {}", in_quotes(input))));
    if !needs_diff(failure) {
        let status = if case.must_fail { ", and then a failing status" } else { "" };
        let expected = case.expected_output.iter();
        lines.extend(expected.map(|output| format!("expected: {}{status}", in_quotes(output))));
        lines.push(format!("actual:   {}", in_quotes(&case.actual_output)));
    }
    lines
}

/// Whether the outputs of `failure` are shown as a diff. Those of a broken rule are shown whole, one
/// above the other, if each fits a line.
pub fn needs_diff(failure: &Failure) -> bool {
    let is_long = |case: &BrokenCase| {
        let mut outputs = case.expected_output.iter().chain([&case.actual_output]);
        outputs.any(|output| output.len() > SHORT_OUTPUT)
    };
    matches!(failure.evidence, Some(Evidence::Diff { .. }))
        && failure.broken_case.as_deref().is_none_or(is_long)
}

/// The lines of a source, each after a `|`.
fn listing(source: &[u8]) -> Vec<String> {
    let shown = |line: &str| format!("  | {}", escaped_line(line)).trim_end().to_owned();
    text_of(source).split_inclusive('\n').map(shown).collect()
}

/// `bytes` as a string literal, cut if it is long.
fn in_quotes(bytes: &[u8]) -> String {
    let mut literal = Vec::new();
    for &byte in bytes {
        literal.extend(matches!(byte, b'\\' | b'"').then_some(b'\\'));
        literal.push(byte);
    }
    format!("\"{}\"", cut(&escaped(&text_of(&literal)), 2 * WIDTH))
}

/// The counts of each kind of rule that a case of the report has.
pub fn counts_by_kind(report: &Report) -> impl Iterator<Item = (RuleKind, Counts)> {
    RuleKind::ALL.into_iter().filter_map(|kind| {
        let is_of_kind =
            |result: &&CaseResult| result.rule.as_ref().is_some_and(|it| it.kind == kind);
        let mut results = report.results.iter().filter(is_of_kind).peekable();
        results.peek().is_some().then(|| (kind, Counts::of(results)))
    })
}

/// A line for each kind of rule, and what it means if a case differs.
pub fn summary(report: &Report) -> Vec<String> {
    let line = |(kind, counts): (RuleKind, Counts)| format!("{:9}  {counts}", kind.name());
    let mut lines: Vec<_> = counts_by_kind(report).map(line).collect();
    if report.counts().differing > 0 {
        lines.push(format!("In a decided case {OTHER_READING}; --exact makes it a failure."));
    }
    lines
}
