//! What stands out in the source at one moment.

use std::ops::Range;

use esorun_common::Span;

use super::session::{RECENT, Session, offsets};

/// Positions in a trail.
const TRAIL: usize = 6;

/// All of these are in offsets of the machine's sources.
#[derive(Debug)]
pub struct Highlights {
    /// The next step.
    pub here: Option<Range<usize>>,
    /// In a two-dimensional language, the grid that is running.
    pub grid: Option<Range<usize>>,
    /// The last few positions in that grid, the latest first. It is empty while the run moves.
    pub trail: Vec<Span>,
}

impl Highlights {
    pub fn new(session: &Session) -> Self {
        let machine = session.machine();
        let here = session.focus();
        let operation = machine.operation().filter(|_| here == machine.position());
        let grid = operation.and_then(|operation| operation.grid).map(Span::range);
        let has_trail = grid.is_some() && session.goal.is_none();
        let trail = if has_trail { trail(session) } else { Vec::new() };
        Self { here: here.map(offsets), grid, trail }
    }
}

/// The last few positions of the running call, the latest first.
fn trail(session: &Session) -> Vec<Span> {
    let depth = session.machine().depth();
    let mut end = session.machine().steps();
    let start = end.saturating_sub(RECENT);
    let mut trail = Vec::new();
    let mut reached_call = false;
    while end > start && trail.len() < TRAIL && !reached_call {
        let mut positions = Vec::new();
        end = session.timeline.replay(start, end, |moment| {
            if moment.machine.depth() == depth {
                positions.extend(moment.machine.position());
            } else if moment.machine.depth() < depth {
                positions.clear();
                reached_call = true;
            }
        });
        trail.extend(positions.into_iter().rev());
    }
    trail.truncate(TRAIL);
    trail
}
