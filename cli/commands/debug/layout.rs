//! Where each part of the screen goes. As the terminal shrinks, the side panes go first, then the
//! borders, and the source and the output last.

use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};
use ratatui::widgets::Borders;

use super::pane::Pane;

/// The smallest screen with side panes, and the lowest with whole borders.
const FULL_WIDTH: u16 = 60;
const FULL_HEIGHT: u16 = 20;

#[derive(Debug)]
pub struct Areas {
    pub headline: Rect,
    pub source: Pane,
    pub side: Option<Side>,
    pub stacks: Pane,
    pub output: Pane,
    pub status: Rect,
    pub hints: Rect,
}

#[derive(Debug)]
pub struct Side {
    pub calls: Pane,
    pub variables: Pane,
}

impl Areas {
    pub fn new(screen: Rect, stacks: u16) -> Self {
        let is_tall = screen.height >= FULL_HEIGHT;
        let rows = match is_tall {
            true => [Length(1), Fill(3), Length(4), Fill(1), Length(2), Length(2)],
            false => scarce_rows(screen.height, stacks).map(Length),
        };
        let [headline, mut source, stacks, output, status, hints] =
            Layout::vertical(rows).areas(screen);
        let borders = if is_tall { Borders::ALL } else { Borders::TOP };
        let pane = |area| Pane { area, borders };
        let side = (is_tall && screen.width >= FULL_WIDTH).then(|| {
            let side;
            [source, side] = Layout::horizontal([Fill(1), Percentage(32)]).areas(source);
            let [calls, variables] = Layout::vertical([Fill(2), Fill(3)]).areas(side).map(pane);
            Side { calls, variables }
        });
        let [source, stacks, output] = [source, stacks, output].map(pane);
        Self { headline, source, side, stacks, output, status, hints }
    }
}

/// The height of each part from top to bottom, handed out in order of need. A pane's first row is
/// its title.
fn scarce_rows(height: u16, stack_count: u16) -> [u16; 6] {
    let mut left = height;
    let mut take = |wanted: u16| {
        let granted = if wanted <= left { wanted } else { 0 };
        left -= granted;
        granted
    };
    let mut source = take(2);
    let mut output = take(2);
    let mut status = take(1);
    let headline = take(1);
    let stacks = take(1 + stack_count);
    let hints = take(1);
    source += take(2);
    status += take(1);
    output += left / 3;
    source += left - left / 3;
    [headline, source, stacks, output, status, hints]
}
