//! The difference between two outputs, short and with everything visible.

use esorun_common::engine::visible;
use similar::algorithms::{Capture, Compact, Replace, myers};
use similar::{ChangeTag, DiffOp, DiffTag, group_diff_ops};

use crate::text::{cut, text_of};

const CONTEXT: usize = 2;
/// The most lines compared, from the first difference on. This also bounds the time that it takes.
const COMPARED: usize = 2000;
const SHOWN: usize = 40;
/// In a diff that is too long, the most expected lines that are shown in a row, and the most actual
/// ones. Without it, one side could fill the whole diff.
const SHOWN_IN_A_ROW: usize = 16;
const WIDTH: usize = 160;
/// Characters kept before the first difference on a long line.
const LEAD: usize = 40;

pub fn diff(expected: &[u8], actual: &[u8]) -> String {
    let same = expected.iter().zip(actual).take_while(|(a, b)| a == b).count();
    let line_starts = (0..=same).rev().filter(|&index| index == 0 || expected[index - 1] == b'\n');
    let starts: Vec<_> = line_starts.take(CONTEXT + 1).collect();
    let start = starts[starts.len() - 1];
    let first_line = 1 + expected[..start].iter().filter(|&&byte| byte == b'\n').count();
    let skipped = text_of(&expected[starts[0]..same]).chars().count().saturating_sub(LEAD);

    let from_the_end =
        lines_of(&expected[starts[0]..]).rev().zip(lines_of(&actual[starts[0]..]).rev());
    let same_at_end = from_the_end.take_while(|(a, b)| a == b).count();
    let to_last_difference = |bytes: &[u8]| lines_of(&bytes[start..]).count() - same_at_end;
    let is_partial = to_last_difference(expected).max(to_last_difference(actual)) > COMPARED;
    let [expected, actual] = [expected, actual].map(|bytes| {
        let count = to_last_difference(bytes);
        let count = if is_partial { count.min(COMPARED) } else { count + CONTEXT };
        lines_of(&bytes[start..]).take(count).map(text_of).collect::<Vec<_>>()
    });

    let mut groups = group_diff_ops(edits(&expected, &actual), CONTEXT);
    // Where the comparison breaks off, lines may only seem to be missing.
    let last_tag = groups.last().and_then(|group| group.last()).map(|op| op.tag());
    if is_partial && groups.len() > 1 && last_tag != Some(DiffTag::Equal) {
        groups.pop();
    }

    let mut lines = Vec::new();
    for group in groups {
        lines.extend(
            group.first().map(|op| format!("@@ line {} @@", first_line + op.old_range().start)),
        );
        for change in group.iter().flat_map(|op| op.iter_changes(&expected, &actual)) {
            let is_first = change.old_index().or(change.new_index()) == Some(starts.len() - 1);
            lines.push(show(change.tag(), change.value_ref(), if is_first { skipped } else { 0 }));
        }
    }
    let heading = ["--- expected", "+++ actual"].map(String::from);
    let is_long = heading.len() + lines.len() > SHOWN;
    let lines = if is_long { with_short_runs(&lines) } else { lines };
    let mut lines: Vec<_> = heading.into_iter().chain(lines).collect();
    if lines.len() > SHOWN || is_partial {
        lines.truncate(SHOWN);
        lines.push("… and more".into());
    }
    lines.join("\n")
}

/// `similar::TextDiff` would do the same, but it brings all of that crate's algorithms into the
/// playground's download.
fn edits(old: &[String], new: &[String]) -> Vec<DiffOp> {
    let mut recorder = Compact::new(Replace::new(Capture::new()), old, new);
    let Ok(()) = myers::diff(&mut recorder, old, 0..old.len(), new, 0..new.len());
    recorder.into_inner().into_inner().into_ops()
}

/// A line's first character tells which side it is from.
fn with_short_runs(lines: &[String]) -> Vec<String> {
    let mut kept = Vec::new();
    for run in lines.chunk_by(|a, b| a.as_bytes()[0] == b.as_bytes()[0]) {
        kept.extend(run.iter().take(SHOWN_IN_A_ROW).cloned());
        if run.len() > SHOWN_IN_A_ROW {
            kept.push("…".into());
        }
    }
    kept
}

fn lines_of(bytes: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n')
}

/// One line of the diff. If it is long, its first `skipped` characters are left out.
fn show(tag: ChangeTag, line: &str, skipped: usize) -> String {
    let (text, end) = match line.strip_suffix('\n') {
        Some(text) => (text, ""),
        None => (line, " (no newline at the end)"),
    };
    let (lead, text) = match text.char_indices().nth(skipped) {
        Some((start @ 1.., _)) if text.len() > WIDTH => ("…", cut(&text[start..], WIDTH)),
        _ => ("", cut(text, WIDTH)),
    };
    let trimmed = text.trim_end_matches(' ');
    let odd_blank = |c: char| match c.is_whitespace() && c != ' ' {
        true => c.escape_unicode().to_string(),
        false => c.into(),
    };
    let shown: String = visible(trimmed).chars().map(odd_blank).collect();
    format!("{tag}{lead}{shown}{}{end}", "·".repeat(text.len() - trimmed.len()))
}
