//! The cells that a selection stands for.

use std::ops::Range;

use esorun_common::Source;

use super::Caret;
use super::cells::{Grid, NAME_ROW, Position, TOP_BORDER};

#[derive(Clone, Copy, Debug)]
pub struct Rectangle {
    pub top_left: Position,
    /// At least 1 each.
    width: isize,
    height: isize,
}

impl Rectangle {
    /// The rectangle between the two ends of the selection, if both are in one codebox. With nothing
    /// selected, it is the cell under the cursor, which may be on a border.
    ///
    /// The whole of a codebox counts as ordinary text, and so do its top border and a selection
    /// within its bottom border.
    pub fn selected(source: &Source, caret: Caret) -> Option<(Grid, Self)> {
        let selection = caret.selection();
        let (grid, start) = Grid::at(source, selection.start)?;
        let end = grid.position_of(source, selection.end)?;
        let is_within_row = |y| start.y == y && end.y == y;
        let is_whole = selection == grid.range();
        // Typing on the bottom border adds a row, but not typing after its last `#`.
        let can_add_row = selection.is_empty() && start.x <= grid.width();
        if is_whole || is_within_row(TOP_BORDER) || (is_within_row(grid.height()) && !can_add_row) {
            return None;
        }
        let rectangle = match selection.is_empty() {
            true => Self::cell(Position { x: start.x.min(grid.width()), ..start }),
            false => Self::between(start, end, &grid),
        };
        Some((grid, rectangle))
    }

    fn cell(top_left: Position) -> Self {
        Self { top_left, width: 1, height: 1 }
    }

    /// As in ordinary text, the column of the right end is not included. The borders never are.
    fn between(start: Position, mut end: Position, grid: &Grid) -> Self {
        // From the start of one line to the start of another is how editors select whole lines.
        if start.x < 0 && end.x < 0 {
            end = Position { x: grid.width(), y: end.y - 1 };
        }
        let left = start.x.min(end.x).clamp(0, grid.width());
        let right = start.x.max(end.x).clamp(0, grid.width());
        let [top, bottom] = [start.y, end.y].map(|y| y.clamp(NAME_ROW, grid.height() - 1));
        let top_left = Position { x: left, y: top };
        Self { top_left, width: (right - left).max(1), height: bottom - top + 1 }
    }

    pub fn blank(self, grid: &mut Grid) {
        for y in self.rows() {
            self.columns().for_each(|x| _ = grid.blank(Position { x, y }));
        }
    }

    /// The bytes of `source` that it covers in each row.
    pub fn offsets_in(self, grid: &Grid, source: &Source) -> Vec<Range<usize>> {
        self.rows().map(|y| grid.offsets_in(source, y, self.columns())).collect()
    }

    fn columns(self) -> Range<isize> {
        self.top_left.x..self.top_left.x + self.width
    }

    fn rows(self) -> Range<isize> {
        self.top_left.y..self.top_left.y + self.height
    }
}
