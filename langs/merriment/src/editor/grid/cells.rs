//! A codebox as rows of cells, and the way back to text.

use std::iter::zip;
use std::ops::Range;

use esorun_common::Source;

use super::Change;
use crate::codebox::{entry_column, last_codebox_up_to};

pub const TOP_BORDER: isize = -1;
pub const NAME_ROW: isize = 0;
pub const ENTRY_ROW: isize = 1;
pub const FIRST_CODE_ROW: isize = 2;
/// The most cells that a grid may have. Padding a ragged codebox could make it far larger than its
/// text.
const MAX_CELLS: usize = 1 << 18;

/// A cell. The left and the top border are at -1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    pub x: isize,
    pub y: isize,
}

impl Position {
    /// Whether it comes earlier in the text than `other`.
    pub fn is_before(self, other: Self) -> bool {
        (self.y, self.x) < (other.y, other.x)
    }
}

#[derive(Clone, Debug)]
pub struct Grid {
    /// Where the codebox stands in the source.
    range: Range<usize>,
    /// Where each of its lines does, from the top border to the bottom one.
    lines: Vec<Range<usize>>,
    /// The width that the top border was drawn with.
    drawn_width: usize,
    /// All of one length.
    rows: Vec<Vec<char>>,
}

impl Grid {
    /// The codebox that holds `offset`, if it has an entry and all its borders.
    ///
    /// A box that the user is still typing line by line must not count. The first `#` of each new
    /// row looks like a bottom border for a moment, so a closed box is not enough.
    pub fn at(source: &Source, offset: usize) -> Option<(Self, Position)> {
        let raw = last_codebox_up_to(source, offset)?;
        let range = raw.top.start..raw.bottom?.range().end;
        let lines = [raw.top].into_iter().chain(raw.rows.iter().copied()).chain(raw.bottom);
        let lines: Vec<_> = lines.map(|line| line.range()).collect();
        let position = position_among(&lines, source, offset)?;

        let is_on_top_border = position.y == TOP_BORDER;
        if !is_on_top_border && raw.bottom?.text != raw.top.text {
            return None;
        }
        entry_column(raw.rows[ENTRY_ROW as usize].inside()?)?;
        let rows = raw.rows.iter().map(|row| Some(row.inside()?.chars().collect()));
        let rows: Vec<Vec<char>> = rows.collect::<Option<_>>()?;
        let drawn_width = raw.top.text.len().saturating_sub(2);
        let width = rows.iter().map(Vec::len).fold(drawn_width, usize::max);
        let mut grid = Self { range, lines, drawn_width, rows };
        (width.saturating_mul(grid.rows.len()) <= MAX_CELLS).then(|| {
            grid.resize(width);
            (grid, position)
        })
    }

    /// Where the codebox stands in the source that it was read from.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The place of `offset` in that source, if it is in this codebox.
    pub fn position_of(&self, source: &Source, offset: usize) -> Option<Position> {
        position_among(&self.lines, source, offset)
    }

    /// Where some `columns` of row `y` stand in that source. If the row is too short for them, the
    /// range stops at its end.
    pub fn offsets_in(&self, source: &Source, y: isize, columns: Range<isize>) -> Range<usize> {
        let line = self.lines[(y + 1) as usize].clone();
        let offset = |x: isize| {
            let mut cells = source.text()[line.clone()].char_indices();
            let cell = cells.nth(x.saturating_add(1) as usize);
            cell.map_or(line.end, |(index, _)| line.start + index)
        };
        offset(columns.start)..offset(columns.end)
    }

    pub fn width(&self) -> isize {
        self.rows[0].len() as isize
    }

    /// The rows between the borders, so also the row of the bottom border.
    pub fn height(&self) -> isize {
        self.rows.len() as isize
    }

    pub fn get(&self, Position { x, y }: Position) -> Option<char> {
        self.rows.get(usize::try_from(y).ok()?)?.get(usize::try_from(x).ok()?).copied()
    }

    pub fn set(&mut self, Position { x, y }: Position, character: char) {
        self.rows[y as usize][x as usize] = character;
    }

    /// Blanks a cell of the name or the code, and returns what it held.
    pub fn blank(&mut self, position: Position) -> Option<char> {
        let old = self.get(position).filter(|_| position.y != ENTRY_ROW)?;
        self.set(position, ' ');
        Some(old)
    }

    pub fn blank_where(&mut self, is_wanted: impl Fn(Position) -> bool) {
        for y in NAME_ROW..self.height() {
            let row = (0..self.width()).map(|x| Position { x, y });
            row.filter(|&cell| is_wanted(cell)).for_each(|cell| _ = self.blank(cell));
        }
    }

    /// The cells of row `y`, less the unused ones at its end.
    pub fn used_width(&self, y: isize) -> isize {
        let row = self.rows.get(y as usize).map_or(&[][..], Vec::as_slice);
        row.iter().rposition(|&cell| cell != filler(y as usize)).map_or(0, |last| last as isize + 1)
    }

    /// The cell at which the box starts.
    pub fn entry(&self) -> Position {
        let column = self.rows[ENTRY_ROW as usize].iter().position(|&cell| cell == 'v');
        Position { x: column.unwrap_or(0) as isize, y: FIRST_CODE_ROW }
    }

    pub fn move_entry(&mut self, x: isize) {
        self.rows[ENTRY_ROW as usize].fill('=');
        self.set(Position { x, y: ENTRY_ROW }, 'v');
    }

    pub fn insert_row(&mut self, y: isize) {
        self.rows.insert(y as usize, vec![' '; self.width() as usize]);
    }

    /// Removes a code row if it is blank and not the only one, and returns whether it did.
    pub fn remove_blank_row(&mut self, y: isize) -> bool {
        let is_spare = (FIRST_CODE_ROW..self.height()).contains(&y)
            && self.height() > FIRST_CODE_ROW + 1
            && self.rows[y as usize].iter().all(|&cell| cell == ' ');
        if is_spare {
            self.rows.remove(y as usize);
        }
        is_spare
    }

    /// Grows the grid until `position` is a cell, and returns the position of that cell. Moving up
    /// into the entry row adds a code row below it, unless `is_entry_row_wanted`.
    pub fn make_room(&mut self, mut position: Position, is_entry_row_wanted: bool) -> Position {
        if position.x < 0 {
            for (y, row) in self.rows.iter_mut().enumerate() {
                row.insert(0, filler(y));
            }
            position.x = 0;
        }
        self.resize(self.width().max(position.x + 1) as usize);
        if position.y == ENTRY_ROW && !is_entry_row_wanted {
            position.y = FIRST_CODE_ROW;
            self.insert_row(position.y);
        }
        while position.y >= self.height() {
            self.insert_row(self.height());
        }
        position
    }

    /// Whether it would still have no more than [`MAX_CELLS`] with at least this size.
    pub fn may_grow_to(&self, width: isize, height: isize) -> bool {
        let cells = width.max(self.width()).saturating_mul(height.max(self.height()));
        cells as usize <= MAX_CELLS
    }

    /// Adds a column if a code row is full of `#`, which would be read as the bottom border.
    pub fn widen_if_a_row_looks_like_a_border(&mut self) {
        let mut code = self.rows.iter().skip(FIRST_CODE_ROW as usize);
        if code.any(|row| row.iter().all(|&cell| cell == '#')) {
            self.resize(self.width() as usize + 1);
        }
    }

    /// Takes the width of the top border, or more if a row or the `cursor` needs it.
    pub fn fit(&mut self, cursor: Position) {
        let is_in_row = (NAME_ROW..self.height()).contains(&cursor.y);
        let for_cursor = if is_in_row { cursor.x.clamp(0, self.width()) as usize } else { 0 };
        let least = self.drawn_width.max(for_cursor);
        let used = (NAME_ROW..self.height()).map(|y| self.used_width(y) as usize);
        self.resize(used.fold(least, usize::max));
        self.widen_if_a_row_looks_like_a_border();
    }

    fn resize(&mut self, width: usize) {
        for (y, row) in self.rows.iter_mut().enumerate() {
            row.resize(width, filler(y));
        }
    }

    /// Each line of the codebox as text, borders included.
    fn drawn(&self) -> Vec<String> {
        let border = "#".repeat(self.rows[0].len() + 2);
        let rows = self.rows.iter().map(|row| format!("#{}#", String::from_iter(row)));
        [border.clone()].into_iter().chain(rows).chain([border]).collect()
    }

    /// Where `position` will be in the source, once the changes are made.
    pub fn offset_of(&self, position: Position) -> usize {
        let lines = self.drawn();
        let (above, rest) = lines.split_at((position.y + 1) as usize);
        let left: usize = rest[0].chars().take((position.x + 1) as usize).map(char::len_utf8).sum();
        self.range.start + above.iter().map(|line| line.len() + 1).sum::<usize>() + left
    }

    /// The changes that turn the codebox in `source` into this grid. They are as small as possible,
    /// so that an editor's breakpoints and marks on other cells stay in place.
    pub fn changes(&self, source: &Source) -> Vec<Change> {
        let old = &source.text()[self.range.clone()];
        let lines = self.drawn();
        if old.split('\n').count() != lines.len() {
            return Vec::from_iter(difference(self.range.start, old, &lines.join("\n")));
        }
        let mut start = self.range.start;
        let mut changes = Vec::new();
        for (old, new) in zip(old.split('\n'), &lines) {
            changes.extend(difference(start, old, new));
            start += old.len() + 1;
        }
        changes
    }
}

/// The place of `offset` in a codebox whose lines are at `lines` in `source`.
fn position_among(lines: &[Range<usize>], source: &Source, offset: usize) -> Option<Position> {
    if offset > lines.last()?.end {
        return None;
    }
    let number = lines.iter().rposition(|line| line.start <= offset)?;
    let before = source.text().get(lines[number].start..offset)?;
    Some(Position { x: before.chars().count() as isize - 1, y: number as isize - 1 })
}

/// What an unused cell of row `y` holds.
fn filler(y: usize) -> char {
    if y == ENTRY_ROW as usize { '=' } else { ' ' }
}

/// The change from `old`, which stands at `start`, to `new`, less what both begin and end with.
fn difference(start: usize, old: &str, new: &str) -> Option<Change> {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        zip(a, b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    }
    let head = shared(old.chars(), new.chars());
    let tail = shared(old[head..].chars().rev(), new[head..].chars().rev());
    let range = start + head..start + old.len() - tail;
    (old != new).then(|| Change { range, text: new[head..new.len() - tail].into() })
}
