//! Laying out a path of cells as a codebox of few bytes.
//!
//! The pointer starts southward, so a path goes down the first column, up the second, and so on.
//! Each row costs three bytes of border. Each column costs four of border, two arrows, and mostly
//! two quotes. The best box is therefore between two and three times as high as it is wide.
//!
//! Until [`framed`] adds the name and the borders, a box is a text of rows: the entry row, and then
//! those of code.

use std::iter::once;

/// A longer body is cheaper in a box of its own than in the column of a loop.
pub const LONGEST_LOOP: usize = 16;
/// A column must have room for two arrows and one character in quotes.
const MIN_HEIGHT: usize = 5;
/// Heights tried on each side of the likely best one.
const HEIGHT_MARGIN: usize = 8;

#[derive(Clone, Copy, Debug)]
pub enum Cell {
    Command(char),
    /// A character that is pushed in string mode.
    Text(char),
}

/// About the bytes of the smallest box for this many cells.
pub fn likely_bytes(cells: usize) -> usize {
    (4 * cells + 20).min(cells + 10 * cells.isqrt() + 24)
}

/// The rows of the smallest box that was found for `cells` and a return.
pub fn smallest(cells: &[Cell]) -> String {
    let likely = (cells.len() * 8 / 3).isqrt() + 4;
    let heights = likely.saturating_sub(HEIGHT_MARGIN).max(MIN_HEIGHT)..=likely + HEIGHT_MARGIN;
    let mut best = folded(cells, usize::MAX);
    for height in heights {
        best = std::cmp::min_by_key(best, folded(cells, height), |columns| area(columns));
    }
    rows(0, best)
}

/// The same in one column.
pub fn straight(cells: &[Cell]) -> String {
    rows(0, folded(cells, usize::MAX))
}

/// A box that runs `body`, and then again as many times as the number that `further_turns` pushes.
///
/// The count waits on the velocity stack while the body runs. Until it is 0, `?` turns to the left
/// column, which subtracts one on the way back up.
pub fn looped(further_turns: &[Cell], body: &[Cell]) -> String {
    let mut down = Vec::new();
    fill(&mut down, further_turns, usize::MAX);
    let mut back = vec![' '; down.len()];
    down.extend(['v', '}']);
    fill(&mut down, body, usize::MAX);
    down.extend(['{', ':', '?']);
    back.extend(['>', '-', '1']);
    back.resize(down.len() - 1, ' ');
    back.push('^');
    down.extend(['.', '@']);
    rows(1, vec![back, down])
}

/// The whole codebox, with no line end after it. The name of the main one is a space.
pub fn framed(name: char, rows: &str) -> String {
    let width = rows.find('\n').unwrap_or(rows.len());
    let border = "#".repeat(width + 2);
    let name_row = format!("{name}{}", " ".repeat(width - 1));
    let inside: String =
        once(&*name_row).chain(rows.lines()).map(|row| format!("#{row}#\n")).collect();
    format!("{border}\n{inside}{border}")
}

/// The columns, each from the top, of a path that turns after `height` cells.
fn folded(mut cells: &[Cell], height: usize) -> Vec<Vec<char>> {
    let mut columns = Vec::new();
    loop {
        let is_upward = columns.len() % 2 == 1;
        let mut column = match columns.len() {
            0 => Vec::new(),
            _ => vec![if is_upward { '^' } else { 'v' }],
        };
        cells = fill(&mut column, cells, height - 1);
        if cells.is_empty() && columns.is_empty() {
            column.push('@');
            return vec![column];
        }
        column.resize(height - 1, ' ');
        column.push(if cells.is_empty() { '@' } else { '>' });
        if is_upward {
            column.reverse();
        }
        columns.push(column);
        if cells.is_empty() {
            return columns;
        }
    }
}

/// Adds cells while `column` stays within `room`, ends string mode, and gives the cells that are left.
fn fill<'a>(column: &mut Vec<char>, mut cells: &'a [Cell], room: usize) -> &'a [Cell] {
    let mut quoting = false;
    while let [cell, rest @ ..] = cells {
        let (character, is_text) = match *cell {
            Cell::Command(command) => (command, false),
            Cell::Text(character) => (character, true),
        };
        let quotes = usize::from(is_text != quoting) + usize::from(is_text);
        if column.len() + 1 + quotes > room {
            break;
        }
        if is_text != quoting {
            column.push('"');
        }
        column.push(character);
        quoting = is_text;
        cells = rest;
    }
    if quoting {
        column.push('"');
    }
    cells
}

/// The characters of the framed box, line ends included.
fn area(columns: &[Vec<char>]) -> usize {
    (columns.len() + 3) * (columns[0].len() + 4)
}

fn rows(entry: usize, mut columns: Vec<Vec<char>>) -> String {
    let height = columns[entry].len();
    let cell = |column: &Vec<char>, y: usize| column.get(y).copied().unwrap_or(' ');
    // A row of only `#` would close the box.
    if (0..height).any(|y| columns.iter().all(|column| cell(column, y) == '#')) {
        columns.push(Vec::new());
    }
    let mut rows = "=".repeat(columns.len());
    rows.replace_range(entry..=entry, "v");
    for y in 0..height {
        rows.push('\n');
        rows.extend(columns.iter().map(|column| cell(column, y)));
    }
    rows
}
