//! The difference between two outputs, short and with everything visible.

use std::iter::zip;

use similar::algorithms::{Capture, Compact, Replace, myers};
use similar::{DiffOp, DiffTag, group_diff_ops};

use crate::text::escape::{escaped_character, split_line_end, with_trailing_dots};
use crate::text::glyph::{code_points, is_mark};
use crate::text::{cut, shared_start, text_of};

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

    let from_the_end =
        lines_of(&expected[starts[0]..]).rev().zip(lines_of(&actual[starts[0]..]).rev());
    let same_at_end = from_the_end.take_while(|(a, b)| a == b).count();
    let to_last_difference = |bytes: &[u8]| lines_of(&bytes[start..]).count() - same_at_end;
    let is_partial = to_last_difference(expected).max(to_last_difference(actual)) > COMPARED;
    let [expected, actual] = [expected, actual].map(|bytes| {
        let count = to_last_difference(bytes);
        let count = if is_partial { count.min(COMPARED) } else { count + CONTEXT };
        lines_of(&bytes[start..]).take(count).collect::<Vec<_>>()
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
        for (tag, old, new) in group.iter().map(DiffOp::as_tag_tuple) {
            match tag {
                DiffTag::Equal => {
                    lines.extend(expected[old].iter().map(|line| format!(" {}", show(line, None))))
                }
                _ => lines.extend(changed(&expected[old], &actual[new])),
            }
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
fn edits(old: &[&[u8]], new: &[&[u8]]) -> Vec<DiffOp> {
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

/// The lines of the diff for a place where the output has the lines `added` instead of `removed`.
fn changed(removed: &[&[u8]], added: &[&[u8]]) -> Vec<String> {
    let mut lines = Vec::new();
    for (sign, own, others) in [('-', removed, added), ('+', added, removed)] {
        for (index, line) in own.iter().enumerate() {
            lines.push(format!("{sign}{}", show(line, others.get(index).copied())));
        }
    }
    lines.extend(zip(removed, added).find_map(|(expected, actual)| note(expected, actual)));
    lines
}

/// Names the characters at which two lines first differ, if they may look alike.
fn note(expected: &[u8], actual: &[u8]) -> Option<String> {
    let same = shared_start(expected, actual);
    let rests = [&expected[same..], &actual[same..]];
    let may_look_alike = rests.iter().any(|rest| rest.first().is_some_and(|byte| !byte.is_ascii()))
        || show(expected, Some(actual)) == show(actual, Some(expected));
    let column = 1 + String::from_utf8_lossy(&expected[..same]).chars().count();
    let [expected, actual] = rests.map(code_points);
    may_look_alike.then(|| format!("? column {column}: expected {expected}, actual {actual}"))
}

/// One line of the diff, which replaces `other` or is replaced by it. A long line starts shortly before
/// the two differ. Where they differ, a combining mark is escaped, since it may look like part of a letter.
fn show(line: &[u8], other: Option<&[u8]>) -> String {
    let is_changed = other.is_some();
    let (line, other) = (text_of(line), text_of(other.unwrap_or(line)));
    let (text, end) = split_line_end(&line);
    let other = other.strip_suffix('\n').unwrap_or(&other);
    let same_at_start = zip(text.chars(), other.chars()).take_while(|(a, b)| a == b).count();
    let same_at_end =
        zip(text.chars().rev(), other.chars().rev()).take_while(|(a, b)| a == b).count();
    let length = text.chars().count();
    // In `é` against `éé`, the shared start and the shared end overlap.
    let same_at_end = same_at_end.min(length.min(other.chars().count()) - same_at_start);
    let differing = same_at_start..length - same_at_end;

    let skipped =
        if is_changed && text.len() > WIDTH { same_at_start.saturating_sub(LEAD) } else { 0 };
    let text = cut(&text.chars().skip(skipped).collect::<String>(), WIDTH);
    let text = with_trailing_dots(&text);
    let shown = (skipped..).zip(text.chars()).map(|(index, c)| match c {
        _ if is_mark(c) && differing.contains(&index) => c.escape_unicode().to_string(),
        _ => escaped_character(c),
    });
    let lead = if skipped > 0 { "…" } else { "" };
    format!("{lead}{}{end}", shown.collect::<String>())
}
