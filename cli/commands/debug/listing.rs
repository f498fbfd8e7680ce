//! The pane of source, and the cursor in it.

use std::ops::Range;

use esorun_toolkit::internal::{Marks, Session, is_hidden};
use esorun_toolkit::{Machine, Source, Span};
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{self, Line};
use unicode_width::UnicodeWidthChar;

#[derive(Debug, Default)]
pub struct Listing {
    /// The offset of the source on show.
    base: usize,
    /// Where each of its lines starts, within it.
    lines: Vec<usize>,
    /// The cursor, as a line and a character, from 0.
    row: usize,
    column: usize,
    /// The first line and character in view.
    top: usize,
    left: usize,
}

/// One cell for a character that must not reach the terminal.
fn glyph(character: char) -> char {
    match character {
        '\t' => '⇥',
        _ if is_hidden(character) || character.width() == Some(0) => '�',
        _ => character,
    }
}

impl Listing {
    pub fn new(session: &Session) -> Self {
        let machine = session.machine();
        let mut listing = Self::default();
        let own = machine.sources().iter().find(|(_, source)| !source.is_bundled());
        let start = Span::new(own.map_or(1, |(base, _)| base), 0);
        listing.show(machine, session.focus().unwrap_or(start));
        listing
    }

    pub fn source<'a>(&self, machine: &'a dyn Machine) -> &'a Source {
        machine.sources().source(Span::new(self.base, 0))
    }

    /// Puts the cursor on `span`.
    fn show(&mut self, machine: &dyn Machine, span: Span) {
        let (base, source) = machine.sources().find(span);
        if base != self.base {
            let lines =
                [0].into_iter().chain(source.text().match_indices('\n').map(|(end, _)| end + 1));
            *self = Self { base, lines: lines.collect(), ..Self::default() };
        }
        let place = machine.sources().place(span);
        self.row = place.line - 1;
        self.column = place.column - 1;
    }

    pub fn follow(&mut self, session: &Session) {
        if let Some(span) = session.focus() {
            self.show(session.machine(), span);
        }
    }

    pub fn next_source(&mut self, machine: &dyn Machine) {
        let bases = || {
            machine
                .sources()
                .iter()
                .filter(|(_, source)| !source.text().is_empty())
                .map(|(base, _)| base)
        };
        if let Some(base) = bases().find(|&base| base > self.base).or_else(|| bases().next()) {
            self.show(machine, Span::new(base, 0));
        }
    }

    /// The characters of a line with their offsets. Its end counts as a blank, since it can be a step.
    fn cells<'a>(
        &self,
        machine: &'a dyn Machine,
        row: usize,
    ) -> impl Iterator<Item = (usize, char)> + use<'a> {
        let text = self.source(machine).text();
        let start = self.lines[row];
        let line = &text[start..self.lines.get(row + 1).map_or(text.len(), |next| next - 1)];
        let first = self.base + start;
        line.char_indices()
            .chain([(line.len(), ' ')])
            .map(move |(index, character)| (first + index, character))
    }

    pub fn move_cursor(&mut self, machine: &dyn Machine, down: isize, right: isize) {
        self.row = self.row.saturating_add_signed(down).min(self.lines.len() - 1);
        self.column =
            self.column.saturating_add_signed(right).min(self.cells(machine, self.row).count() - 1);
    }

    /// The cursor's offset in the sources.
    pub fn cursor(&self, machine: &dyn Machine) -> usize {
        self.cells(machine, self.row).nth(self.column).map_or(self.base, |(offset, _)| offset)
    }

    /// The lines that fill `area`, and where the cursor is in it.
    pub fn draw(&mut self, session: &Session, area: Rect) -> (Vec<Line<'static>>, Position) {
        let machine = session.machine();
        let marks = Marks::new(session);
        let digits = self.lines.len().to_string().len();
        let height = usize::from(area.height).max(1);
        let width = usize::from(area.width).saturating_sub(digits + 2).max(1);
        self.scroll(machine, marks.grid.as_ref(), height, width);

        let rows = (self.top..self.lines.len()).take(height).map(|row| {
            let end =
                self.lines.get(row + 1).map_or(self.source(machine).text().len() + 1, |&next| next);
            let line = self.base + self.lines[row]..self.base + end;
            let sign = match &marks.here {
                Some(here) if line.contains(&here.start) => '▶',
                _ if session.breakpoints.range(line).next().is_some() => '●',
                _ => ' ',
            };
            let number =
                text::Span::styled(format!("{:>digits$}{sign} ", row + 1), Style::new().dim());
            let cells = self.cells(machine, row).skip(self.left).take(width);
            let cells = cells.map(|(offset, character)| {
                text::Span::styled(glyph(character).to_string(), style(&marks, session, offset))
            });
            [number].into_iter().chain(cells).collect()
        });
        let x = digits + 2 + self.widths(machine).sum::<usize>();
        (
            rows.collect(),
            Position::new(area.x.saturating_add(x as u16), area.y + (self.row - self.top) as u16),
        )
    }

    /// The widths of the characters in view before the cursor.
    fn widths(&self, machine: &dyn Machine) -> impl Iterator<Item = usize> {
        let before = self.cells(machine, self.row).take(self.column).skip(self.left);
        before.map(|(_, character)| glyph(character).width().unwrap_or(1))
    }

    /// Brings the cursor into view, and with it as much as fits of the grid that it is in.
    fn scroll(
        &mut self,
        machine: &dyn Machine,
        grid: Option<&Range<usize>>,
        height: usize,
        width: usize,
    ) {
        let row_of =
            |offset: usize| self.lines.partition_point(|&start| self.base + start <= offset) - 1;
        let grid = grid.filter(|grid| grid.contains(&self.cursor(machine)));
        let around = [self.row.saturating_sub(2), (self.row + 2).min(self.lines.len() - 1)];
        let [first, last] = grid.map_or(around, |grid| [row_of(grid.start), row_of(grid.end - 1)]);
        for row in [first, last, self.row] {
            self.top = self.top.clamp((row + 1).saturating_sub(height), row);
        }
        if self.column < self.left || self.column >= self.left + width {
            self.left = if self.column < width { 0 } else { self.column - width / 2 };
        }
        while self.left < self.column && self.widths(machine).sum::<usize>() + 2 > width {
            self.left += 1;
        }
    }
}

fn style(marks: &Marks, session: &Session, offset: usize) -> Style {
    if marks.here.as_ref().is_some_and(|here| here.contains(&offset)) {
        Style::new().bold().reversed()
    } else if session.breakpoints.contains(&offset) {
        Style::new().white().on_red().bold().underlined()
    } else if marks.trail.iter().any(|span| span.range().contains(&offset)) {
        Style::new().cyan().underlined()
    } else if marks.grid.as_ref().is_some_and(|grid| !grid.contains(&offset)) {
        Style::new().dim()
    } else {
        Style::new()
    }
}
