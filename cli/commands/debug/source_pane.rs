//! The pane of source, and the cursor in it.

use std::ops::Range;

use clap::builder::styling::{self, Effects};
use esorun_toolkit::internal::debug::{Highlights, Session};
use esorun_toolkit::internal::description::{Description, Role};
use esorun_toolkit::{Machine, Program, Source, Span};
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::{self, Line};

use super::pane::Content;
use crate::show::style::of_role;
use esorun_toolkit::internal::text::{Glyph, glyphs};

#[derive(Debug, Default)]
pub struct SourcePane {
    /// The offset of the source on show.
    base: usize,
    /// Where each of its lines starts, within it.
    lines: Vec<usize>,
    /// The cursor, as a line and a glyph, from 0.
    row: usize,
    column: usize,
    /// The first line and glyph in view.
    top: usize,
    left: usize,
    /// Made when the source is first drawn, since describing one reads all that it imports.
    description: Option<Description>,
}

impl SourcePane {
    pub fn new(session: &Session) -> Self {
        let machine = session.machine();
        let mut source_pane = Self::default();
        let start = Span::new(session.own_base(), 0);
        source_pane.show(machine, session.focus().unwrap_or(start));
        source_pane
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
        self.row = machine.sources().place(span).line - 1;
        let before = self.glyphs(machine, self.row);
        self.column = before.take_while(|glyph| glyph.offsets.end <= span.range().start).count();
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

    fn glyphs<'a>(
        &self,
        machine: &'a dyn Machine,
        row: usize,
    ) -> impl Iterator<Item = Glyph<'a>> + use<'a> {
        let text = self.source(machine).text();
        let start = self.lines[row];
        let end = self.lines.get(row + 1).map_or(text.len(), |next| next - 1);
        glyphs(&text[start..end], self.base + start)
    }

    pub fn move_cursor(&mut self, machine: &dyn Machine, down: isize, right: isize) {
        self.row = self.row.saturating_add_signed(down).min(self.lines.len() - 1);
        self.column = self
            .column
            .saturating_add_signed(right)
            .min(self.glyphs(machine, self.row).count() - 1);
    }

    /// The cursor's offset in the sources.
    pub fn cursor(&self, machine: &dyn Machine) -> usize {
        self.glyphs(machine, self.row)
            .nth(self.column)
            .map_or(self.base, |glyph| glyph.offsets.start)
    }

    /// The lines that fill `area`, and where the cursor is in it.
    pub fn draw(
        &mut self,
        session: &Session,
        program: &Program,
        area: Rect,
    ) -> (Content, Position) {
        let machine = session.machine();
        let source = self.source(machine);
        self.description.get_or_insert_with(|| program.describe_loaded(source));
        let highlights = Highlights::new(session);
        let digits = self.lines.len().to_string().len();
        let height = usize::from(area.height).max(1);
        let width = usize::from(area.width).saturating_sub(digits + 2).max(1);
        self.scroll(machine, highlights.grid.as_ref(), height, width);

        let rows = (self.top..self.lines.len()).take(height).map(|row| {
            let end =
                self.lines.get(row + 1).map_or(self.source(machine).text().len() + 1, |&next| next);
            let line = self.base + self.lines[row]..self.base + end;
            let sign = match &highlights.here {
                Some(here) if line.contains(&here.start) => '▶',
                _ if session.breakpoints.range(line.clone()).next().is_some() => '●',
                _ => ' ',
            };
            let more = if self.left > 0 && line.len() > 1 { '…' } else { ' ' };
            let number = format!("{:>digits$}{sign}{more}", row + 1);
            let mut shown = Line::from(text::Span::styled(number, Style::new().dim()));
            // One more glyph is taken than fits, so that the pane can mark that the line goes on.
            // The blank that stands for the line end is not worth that mark.
            for glyph in self.glyphs(machine, row).skip(self.left).take(width + 1) {
                if glyph.offsets.end < line.end || shown.width() < area.width.into() {
                    let style = style(&highlights, session, &glyph, self.role(&glyph));
                    shown.push_span(text::Span::styled(glyph.shown().into_owned(), style));
                }
            }
            shown
        });
        // The empty line after a final line end is not worth a mark.
        let last = self.lines.len() - usize::from(self.source(machine).text().ends_with('\n'));
        let content =
            Content { lines: rows.collect(), above: self.top > 0, below: self.top + height < last };
        let x = digits + 2 + self.widths(machine).sum::<usize>();
        (
            content,
            Position::new(area.x.saturating_add(x as u16), area.y + (self.row - self.top) as u16),
        )
    }

    fn role(&self, glyph: &Glyph<'_>) -> Option<Role> {
        let description = self.description.as_ref()?;
        Some(description.token_at(glyph.offsets.start - self.base)?.role)
    }

    /// The widths of the glyphs in view before the cursor.
    fn widths(&self, machine: &dyn Machine) -> impl Iterator<Item = usize> {
        self.glyphs(machine, self.row).take(self.column).skip(self.left).map(|glyph| glyph.width())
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
        // The cursor needs room for a wide glyph, and for the mark of a cut line after it.
        while self.left < self.column && self.widths(machine).sum::<usize>() + 3 > width {
            self.left += 1;
        }
    }
}

fn style(
    highlights: &Highlights,
    session: &Session,
    glyph: &Glyph<'_>,
    role: Option<Role>,
) -> Style {
    if highlights.here.as_ref().is_some_and(|here| glyph.overlaps(here)) {
        Style::new().bold().reversed()
    } else if session.breakpoints.range(glyph.offsets.clone()).next().is_some() {
        Style::new().white().on_red().bold().underlined()
    } else if highlights.trail.iter().any(|span| glyph.overlaps(&span.range())) {
        Style::new().cyan().underlined()
    } else if highlights.grid.as_ref().is_some_and(|grid| !glyph.overlaps(grid)) {
        Style::new().dim()
    } else {
        role.map(colours_of).unwrap_or_default()
    }
}

/// The look that reports give a role, in the screen's terms.
fn colours_of(role: Role) -> Style {
    let look = of_role(role);
    let mut style = Style::new();
    if let Some(styling::Color::Ansi(colour)) = look.get_fg_color() {
        style = style.fg(Color::Indexed(styling::Ansi256Color::from_ansi(colour).index()));
    }
    let effects = [
        (Effects::BOLD, Modifier::BOLD),
        (Effects::DIMMED, Modifier::DIM),
        (Effects::ITALIC, Modifier::ITALIC),
    ];
    for (effect, modifier) in effects {
        if look.get_effects().contains(effect) {
            style = style.add_modifier(modifier);
        }
    }
    style
}
