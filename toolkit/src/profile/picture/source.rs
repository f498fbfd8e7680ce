//! Drawing a source with its shades. Grids get square cells, with room for arrows between them.

use rustc_hash::FxHashMap;

use super::canvas::{BLACK, BOLD, COLUMN, Canvas, FAINT, GREY, MARGIN, Point};
use super::{CALL, MISSED, ROW, SHADES, paths};
use crate::profile::shades::Shades;
use crate::profile::{Line, Position, Profile, TOP_LEVEL_NAME, any_contains};
use crate::text::glyph::glyphs;
use crate::text::{count, hard_wrap};

/// The side of a grid's cell, and of the shaded square in it.
pub const CELL: f64 = 34.0;
pub const TILE: f64 = 20.0;
/// The side of the square in a blank cell.
const BLANK_TILE: f64 = 12.0;
/// The room that is added above a row in which the pointer enters its grid.
const ENTRY: f64 = 8.0;
const GRID_BACKGROUND: &str = r##"fill="#f3f4f7""##;
/// Where the source starts, to the right of the line numbers.
const LEFT: f64 = MARGIN + 5.0 * COLUMN;
/// Other lines than a grid's are wrapped at this many columns.
const WRAP: usize = 100;
/// No viewer copes with a picture of any size, so it shows at most this many rows and cells.
const MAX_ROWS: usize = 1000;
const MAX_CELLS_IN_ROW: usize = 200;

struct Drawing<'a> {
    canvas: &'a mut Canvas,
    profile: &'a Profile,
    shades: &'a Shades,
    /// The offset of each cell at which the pointer enters a grid, in order.
    entries: Vec<usize>,
    /// The centre of each cell that has a tile, by its offset, and whether it is blank.
    cells: FxHashMap<usize, (Point, bool)>,
}

pub fn draw(canvas: &mut Canvas, profile: &Profile, shades: &Shades) {
    let entries = profile.moves.iter().filter(|it| it.from.is_none()).map(|it| it.to).collect();
    let mut drawing = Drawing { canvas, profile, shades, entries, cells: FxHashMap::default() };
    let mut rows = profile.lines().flat_map(|line| {
        let mut start = line.start;
        hard_wrap(line.text, if line.is_in_grid { line.text.len() } else { WRAP }).map(
            move |text| {
                let row = Line { start, text, ..line };
                start += text.len();
                (row, row.start == line.start)
            },
        )
    });
    rows.by_ref().take(MAX_ROWS).for_each(|(row, is_first)| drawing.row(row, is_first));
    if let more @ 1.. = rows.count() {
        let y = drawing.canvas.add_row(ROW);
        drawing.canvas.text(Point { x: LEFT, y }, &format!("… {}", count(more, "more row")), GREY);
    }
    drawing.arrows();
}

impl Drawing<'_> {
    /// Draws a line, or one part of a line that is wrapped.
    fn row(&mut self, row: Line<'_>, is_first: bool) {
        let top = self.canvas.bottom();
        let entry = self.entries.get(self.entries.partition_point(|&entry| entry < row.start));
        if entry.is_some_and(|&entry| entry < row.start + row.text.len()) {
            self.canvas.add_row(ENTRY);
        }
        let y = self.canvas.add_row(match row {
            Line { text: "", .. } => 0.7 * ROW,
            Line { is_in_grid: true, positions: [_, ..], .. } => CELL,
            _ => ROW,
        });
        if is_first && !row.text.is_empty() {
            let style = format!(r#"font-size="11" text-anchor="end" {GREY}"#);
            self.canvas.element(
                Point { x: LEFT - 1.5 * COLUMN, y },
                &row.number.to_string(),
                &style,
            );
        }
        if !row.is_in_grid {
            return self.text_row(row, y);
        }
        let cells = row.text.chars().take(MAX_CELLS_IN_ROW).count() as f64;
        let (width, height) = ((cells - 1.0) * CELL + TILE, self.canvas.bottom() - top);
        // Each row's background overlaps the next, so that no seam shows between them.
        let shape = format!("M{LEFT},{top:.1}h{width}v{:.1}H{LEFT}Z", height + 1.0);
        self.canvas.path(&shape, GRID_BACKGROUND);
        self.grid_row(row, y);
    }

    fn text_row(&mut self, row: Line<'_>, y: f64) {
        let mut glyphs: Vec<_> = glyphs(row.text, row.start).collect();
        // The last glyph is the line end.
        glyphs.pop();
        let look =
            |offset| (row.position_at(offset).map(|it| it.range.start), self.is_name(offset));
        let pieces: Vec<_> =
            glyphs.chunk_by(|a, b| look(a.offsets.start) == look(b.offsets.start)).collect();
        let mut x = LEFT;
        for piece in pieces {
            let (start, end) = (piece[0].offsets.start, piece[piece.len() - 1].offsets.end);
            let width = piece.iter().map(|glyph| glyph.width()).sum::<usize>() as f64 * COLUMN;
            let position = row.position_at(start);
            if let Some(position) = position {
                self.tile(position, Point { x: x + width / 2.0, y }, [width, ROW - 3.0]);
            }
            let text = &self.profile.source.text()[start..end];
            x = self.canvas.text(Point { x, y }, text, self.ink(position, start));
        }
    }

    fn grid_row(&mut self, row: Line<'_>, y: f64) {
        let definitions = &self.profile.definitions;
        let next = definitions.partition_point(|definition| definition.name.start < row.start);
        let name = definitions.get(next).map(|definition| &definition.name);
        if name.is_some_and(|name| name.is_empty() && name.start < row.start + row.text.len()) {
            self.canvas.text(Point { x: LEFT + CELL, y }, TOP_LEVEL_NAME, BOLD);
        }
        for (column, (index, character)) in row.text.char_indices().enumerate() {
            let centre = Point { x: LEFT + TILE / 2.0 + column as f64 * CELL, y };
            if column == MAX_CELLS_IN_ROW {
                return self.canvas.character(centre, "…", GREY);
            }
            let offset = row.start + index;
            let position = row.position_at(offset);
            if let Some(position) = position {
                let is_blank = character == ' ';
                self.cells.insert(offset, (centre, is_blank));
                self.tile(position, centre, [if is_blank { BLANK_TILE } else { TILE }; 2]);
            }
            // Each character is a cell of its own, even a combining mark.
            if let Some(glyph) = glyphs(&row.text[index..][..character.len_utf8()], offset).next() {
                let is_border =
                    position.is_none() && "#=".contains(character) && !self.is_name(offset);
                let ink = if is_border { FAINT } else { self.ink(position, offset) };
                self.canvas.character(centre, &glyph.shown(), ink);
            }
        }
    }

    fn tile(&mut self, position: &Position, centre: Point, size: [f64; 2]) {
        let style = self.shades.shade(position.steps).map_or(MISSED, |shade| SHADES[shade]);
        let style = if position.is_call { &format!("{style} {CALL}") } else { style };
        self.canvas.rectangle(centre, size, style, &position.summary());
    }

    fn is_name(&self, offset: usize) -> bool {
        any_contains(&self.profile.definitions, |definition| &definition.name, offset)
    }

    fn ink(&self, position: Option<&Position>, offset: usize) -> &'static str {
        match position {
            _ if self.is_name(offset) => BOLD,
            Some(_) => BLACK,
            None => GREY,
        }
    }

    fn arrows(&mut self) {
        for arrow in self.profile.arrows() {
            let Some(&(to, is_blank)) = self.cells.get(&arrow.to) else { continue };
            let from = match arrow.from {
                Some(from) => self.cells.get(&from).map(|&(centre, _)| centre),
                None => Some(Point { y: to.y - CELL + TILE / 2.0, ..to }),
            };
            if let Some(from) = from {
                paths::draw(self.canvas, &arrow, from, to, !is_blank);
            }
        }
    }
}
