//! What a report says of cases that have a rule, as those of the conformance suite do.

use std::path::Path;

use esorun_toolkit::internal::suite::{CaseFiles, CaseResult, Evidence, Failure, RuleKind};
use esorun_toolkit::internal::text::text_of;
use esorun_toolkit::internal::visible;

use super::results::{Counts, Report};
use crate::show::layout::wrap;
use crate::show::path::name_of;

pub const OTHER_READING: &str = "another reading is no bug";
/// The columns of a rule. With the indentation of a report, they fit a terminal of 80.
const WIDTH: usize = 74;

/// The rule that `result` has broken, and the files of its case. There are no lines if it has no rule.
pub fn broken_rule(result: &CaseResult, failure: &Failure) -> Vec<String> {
    let Some((rule, files)) = result.rule.as_ref().zip(failure.files.as_ref()) else {
        return Vec::new();
    };
    let owner = match rule.kind {
        RuleKind::Described => "the description's rule".into(),
        RuleKind::Original => "the original interpreter's rule".into(),
        RuleKind::Decided => format!("esorun's rule, where {OTHER_READING}"),
    };
    let mut lines = vec![format!("{owner}:")];
    let sentences = wrap(&visible(&rule.text), WIDTH - 2).into_iter();
    lines.extend(sentences.map(|line| format!("  {line}")));

    let CaseFiles { sources, input, output } = &**files;
    let folder = result.case.program.parent().unwrap_or(Path::new(""));
    for (path, text) in sources {
        lines.push(match *path == result.case.program {
            true => "program:".into(),
            false => format!("{}:", visible(&name_of(path.strip_prefix(folder).unwrap_or(path)))),
        });
        lines.extend(listing(text));
    }
    lines.extend(input.iter().map(|input| format!("input: {}", in_quotes(input))));
    // A diff shows the expected output already.
    let output = output.iter().filter(|_| !matches!(failure.evidence, Some(Evidence::Diff { .. })));
    lines.extend(output.map(|output| format!("expected output: {}", in_quotes(output))));
    lines
}

/// The lines of a source, with a `·` for each space at the end of one.
fn listing(source: &[u8]) -> Vec<String> {
    let source = text_of(source);
    let lines = source.split_inclusive('\n').map(|line| {
        let (line, end) = match line.strip_suffix('\n') {
            Some(line) => (line, ""),
            None => (line, " (no newline at the end)"),
        };
        let trimmed = line.trim_end_matches(' ');
        let spaces = "·".repeat(line.len() - trimmed.len());
        format!("  | {}{spaces}{end}", with_escapes(trimmed)).trim_end().into()
    });
    lines.collect()
}

fn in_quotes(bytes: &[u8]) -> String {
    format!("\"{}\"", with_escapes(&text_of(bytes)))
}

/// `text` with an escape for each hidden character, and for all white space but the plain space.
fn with_escapes(text: &str) -> String {
    let shown = |character: char| match character {
        _ if character.is_whitespace() && character != ' ' => {
            character.escape_unicode().to_string()
        }
        _ => character.into(),
    };
    visible(text).chars().map(shown).collect()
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
