//! Drawing lines into an area, with a mark wherever something is left out.

use esorun_toolkit::internal::text::cut;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Paragraph};

/// The lines to show, and whether there are others.
#[derive(Debug, Default)]
pub struct Content {
    pub lines: Vec<Line<'static>>,
    pub above: bool,
    pub below: bool,
}

impl<T: Into<Line<'static>>> FromIterator<T> for Content {
    fn from_iter<I: IntoIterator<Item = T>>(lines: I) -> Self {
        Self { lines: lines.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}

/// An area with a title in its border.
#[derive(Clone, Copy, Debug)]
pub struct Pane {
    pub area: Rect,
    pub borders: Borders,
}

impl Pane {
    pub fn inside(self) -> Rect {
        Block::new().borders(self.borders).inner(self.area)
    }

    pub fn draw(self, frame: &mut Frame<'_>, title: &str, content: Content) {
        let inside = self.inside();
        let below = content.below || content.lines.len() > inside.height.into();
        let more = match (content.above, below) {
            (true, true) => " … ↑↓ ",
            (true, false) => " … ↑ ",
            (false, true) => " … ↓ ",
            (false, false) => "",
        };
        let room = usize::from(inside.width).saturating_sub(more.chars().count() + 2).max(1);
        let block = Block::new().borders(self.borders).title(format!(" {} ", cut(title, room)));
        frame.render_widget(block.title(Line::from(more).right_aligned()), self.area);
        draw_lines(frame, inside, content.lines);
    }
}

pub fn draw_lines(frame: &mut Frame<'_>, area: Rect, lines: Vec<Line<'static>>) {
    let lines: Vec<_> = lines.into_iter().map(|line| fit(line, area.width.into())).collect();
    frame.render_widget(Paragraph::new(lines), area);
}

/// `line` in at most `width` columns.
fn fit(mut line: Line<'static>, width: usize) -> Line<'static> {
    if line.width() <= width {
        return line;
    }
    // One column is kept for the mark.
    let mut room = width.saturating_sub(1);
    for span in std::mem::take(&mut line.spans) {
        if span.width() > room {
            let end = if room < 2 {
                "…".into()
            } else {
                cut(&format!("{}…", span.content), room + 1)
            };
            line.push_span(Span::styled(end, span.style));
            break;
        }
        room -= span.width();
        line.push_span(span);
    }
    line
}
