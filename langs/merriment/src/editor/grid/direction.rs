//! The direction of typing.

use std::collections::{HashSet, VecDeque};

use super::cells::{FIRST_CODE_ROW, Grid, Position};
use crate::analysis::reachability::steering_of;

/// The most cells that are followed from the entry. The search is repeated at every move of the
/// cursor, so it must be quick.
const MAX_FOLLOWED: usize = 10_000;

/// Where typing goes next. It moves as the pointer would, but never by more than one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Direction {
    /// Each of these is -1, 0 or 1.
    pub right: i8,
    pub down: i8,
    /// In string mode, arrows are only text.
    pub quoting: bool,
}

impl Direction {
    pub(super) const EAST: Self = Self { right: 1, down: 0, quoting: false };
    pub(super) const SOUTH: Self = Self { right: 0, down: 1, quoting: false };

    /// The direction of typing for a cursor that is put at `position`. That is the direction of the
    /// pointer there, with one exception.
    ///
    /// In a westward string that has its closing quote, typing goes east, because people read and
    /// correct such a string from left to right.
    pub(super) fn at(grid: &Grid, position: Position) -> Self {
        let arrival = Self::of_path_to(grid, position);
        let is_closed =
            || (0..position.x).any(|x| grid.get(Position { x, ..position }) == Some('"'));
        let is_westward_string = arrival == Self { right: -1, down: 0, quoting: true };
        if is_westward_string && is_closed() { Self { right: 1, ..arrival } } else { arrival }
    }

    /// How the shortest path from the entry arrives at `position`. Off every path, typing goes east.
    fn of_path_to(grid: &Grid, position: Position) -> Self {
        let mut seen = HashSet::new();
        let mut waiting = VecDeque::from([(grid.entry(), Self::SOUTH)]);
        while let Some((here, direction)) = waiting.pop_front() {
            if here == position {
                return direction;
            }
            if let Some(cell) = grid.get(here)
                && here.y >= FIRST_CODE_ROW
                && (cell != '@' || direction.quoting)
                && seen.len() < MAX_FOLLOWED
                && seen.insert((here, direction))
            {
                waiting.extend(
                    direction
                        .ways(cell)
                        .into_iter()
                        .map(|direction| (direction.ahead_of(here), direction)),
                );
            }
        }
        Self::EAST
    }

    /// Every direction in which typing may go on after `cell`. A command that is not known to turn
    /// the pointer lets it go straight on.
    fn ways(self, cell: char) -> Vec<Self> {
        if self.quoting || cell == '"' {
            return vec![Self { quoting: self.quoting != (cell == '"'), ..self }];
        }
        let turned = steering_of(cell).velocities_after(self.right.into(), self.down.into());
        let short = turned.into_iter().filter(|[vx, vy]| vx.abs().max(vy.abs()) == 1);
        let ways: Vec<_> =
            short.map(|[vx, vy]| Self { right: vx as i8, down: vy as i8, ..self }).collect();
        if ways.is_empty() { vec![self] } else { ways }
    }

    /// The direction in which typing goes on after `cell`. At a branch it goes straight on if it
    /// can. Otherwise it goes the way that a positive value would.
    pub(super) fn after(self, cell: char) -> Self {
        let ways = self.ways(cell);
        if ways.contains(&self) { self } else { ways[0] }
    }

    /// The direction in which typing arrived at `cell`. It is `None` if that cell may have turned
    /// it.
    pub(super) fn before(self, cell: char) -> Option<Self> {
        let never_turns =
            [Self::EAST, Self::SOUTH].iter().all(|&direction| direction.ways(cell) == [direction]);
        (self.quoting || cell == '"' || never_turns).then(|| self.after(cell))
    }

    pub(super) fn ahead_of(self, Position { x, y }: Position) -> Position {
        Position { x: x + isize::from(self.right), y: y + isize::from(self.down) }
    }

    pub(super) fn behind(self, Position { x, y }: Position) -> Position {
        Position { x: x - isize::from(self.right), y: y - isize::from(self.down) }
    }
}
