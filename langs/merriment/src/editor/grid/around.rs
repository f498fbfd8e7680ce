//! Editing the text around codeboxes without harm to their borders.

use std::ops::Range;

use esorun_common::Source;

use super::cells::{Grid, Position, TOP_BORDER};
use super::{Caret, Change, Edit};
use crate::codebox::{is_complete, last_codebox_up_to};

const WOULD_BREAK: &str = "that would break the border of a codebox";

/// Replaces the selection by `text`. Of a codebox that is selected in part, the selected cells are
/// only blanked, and each border keeps a line to itself. It is `None` if no codebox is in the way.
pub fn replace(source: &Source, caret: Caret, text: &str) -> Option<Edit> {
    let selection = caret.selection();
    if would_run_into_a_codebox(source, selection.end, text) {
        return Some(Edit::refused(caret, WOULD_BREAK));
    }
    // The codeboxes in which the selection starts and ends, unless it takes in all of one.
    let first =
        Grid::at(source, selection.start).filter(|(it, _)| it.range().start < selection.start);
    let last = Grid::at(source, selection.end).filter(|(it, _)| selection.end < it.range().end);
    let (grid, position) = last.as_ref().or(first.as_ref())?;
    if position.y == TOP_BORDER && only_resizes_top_border(source, grid, &selection, text) {
        return None;
    }

    // Only the text between those two is replaced, with a line end wherever it would touch a border.
    let start = first.as_ref().map_or(selection.start, |(grid, _)| grid.range().end);
    let end = last.as_ref().map_or(selection.end, |(grid, _)| grid.range().start);
    if start > end {
        return Some(Edit::refused(caret, WOULD_BREAK));
    }
    let (before, after) = (&source.text()[..start], &source.text()[end..]);
    let mut middle = text.to_owned();
    if first.is_some() && text.chars().chain(after.chars()).next().is_some_and(|it| it != '\n') {
        middle.insert(0, '\n');
    }
    let mut cursor = start + middle.len();
    if last.is_some() && before.chars().chain(middle.chars()).last().is_some_and(|it| it != '\n') {
        middle.push('\n');
    }

    let mut changes = Vec::new();
    if let Some((mut grid, from)) = first {
        grid.blank_where(|cell| !cell.is_before(from));
        let box_end = grid.offset_of(Position { x: grid.width() + 1, y: grid.height() });
        cursor = if text.is_empty() { grid.offset_of(from) } else { cursor - start + box_end };
        changes = grid.changes(source);
    }
    if middle != source.text()[start..end] {
        changes.push(Change { range: start..end, text: middle });
    }
    if let Some((mut grid, to)) = last {
        grid.blank_where(|cell| cell.is_before(to));
        changes.extend(grid.changes(source));
    }
    Some(Edit::new(changes, Caret::at(cursor)))
}

/// Whether the edit leaves the top border a line of `#`. Its length sets the width of the codebox, so
/// such an edit is allowed.
fn only_resizes_top_border(
    source: &Source,
    grid: &Grid,
    selection: &Range<usize>,
    text: &str,
) -> bool {
    let border = grid.offsets_in(source, TOP_BORDER, -1..isize::MAX);
    let is_within = border.start <= selection.start && selection.end <= border.end;
    let leaves_some = text.len() + border.len() > selection.len();
    is_within && leaves_some && text.bytes().all(|it| it == b'#')
}

/// Whether `text` has lines that open a codebox, which would run on into one after `offset`. Text
/// with no line end is let through, since a box that is typed by hand starts with a lone `#`.
fn would_run_into_a_codebox(source: &Source, offset: usize, text: &str) -> bool {
    let last_codebox = || last_codebox_up_to(source, source.text().len());
    text.contains('\n')
        && !is_complete(&Source::new("", text))
        && last_codebox().is_some_and(|raw| raw.top.start >= offset)
}
