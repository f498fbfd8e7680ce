//! Writing and erasing cells at the cursor.

use super::cells::{ENTRY_ROW, FIRST_CODE_ROW, Grid, NAME_ROW, Position};
use super::direction::Direction;

/// A grid that is being changed, and the place of the cursor in it.
pub struct GridEditor {
    pub grid: Grid,
    /// A cell, or a place on the left, right or bottom border.
    pub position: Position,
    pub direction: Direction,
}

impl GridEditor {
    /// Writes `character` at the cursor, and moves on. The box grows only when something is written
    /// on its border, not when the cursor arrives there.
    pub fn write(&mut self, character: char) {
        let is_aiming_at_entry = self.position.y == ENTRY_ROW && self.direction.down >= 0;
        if is_aiming_at_entry && character != 'v' {
            self.position.x = self.grid.width().min(self.position.x + 1);
            return;
        }
        self.position = self.grid.make_room(self.position, is_aiming_at_entry);
        if is_aiming_at_entry {
            self.grid.move_entry(self.position.x);
            return self.go_to_entry();
        }
        self.grid.set(self.position, character);
        if self.position.y == NAME_ROW {
            self.direction = Direction::EAST;
        } else {
            self.direction = self.direction.after(character);
        }
        self.position = self.direction.ahead_of(self.position);
    }

    /// Writes the lines of `text` one below the other, and leaves the cursor after the first.
    pub fn paste(&mut self, text: &str) -> Result<(), &'static str> {
        let Position { x: left, mut y } = self.position;
        let left = left.max(0);
        let width_of = |line: &str| line.chars().count() as isize;
        let right = left + text.lines().map(width_of).max().unwrap_or(0);
        let bottom = y.max(FIRST_CODE_ROW) + text.lines().count() as isize;
        if !self.grid.may_grow_to(right, bottom) {
            return Err("that would make the codebox too large to edit as a grid");
        }
        for (number, line) in text.lines().enumerate() {
            // The entry row takes only a piece of an entry row. Anything else goes below it.
            if y == ENTRY_ROW && !line.chars().all(|cell| matches!(cell, '=' | 'v')) {
                y = FIRST_CODE_ROW;
            }
            for (x, character) in (left..).zip(line.chars()) {
                let position = self.grid.make_room(Position { x, y }, true);
                match (y, character) {
                    (ENTRY_ROW, 'v') => self.grid.move_entry(x),
                    (ENTRY_ROW, _) => {}
                    _ => self.grid.set(position, character),
                }
            }
            if number == 0 {
                self.position = Position { x: left + width_of(line), y };
            }
            y += 1;
        }
        self.direction = Direction::at(&self.grid, self.position);
        Ok(())
    }

    pub fn erase(&mut self) {
        let behind = self.direction.behind(self.position);
        let stays_in_part = self.position.y == behind.y || behind.y >= FIRST_CODE_ROW;
        if let Some(erased) = stays_in_part.then(|| self.grid.blank(behind)).flatten() {
            self.position = behind;
            self.direction =
                self.direction.before(erased).unwrap_or_else(|| Direction::at(&self.grid, behind));
        } else if self.grid.remove_blank_row(self.position.y) {
            self.position.y = FIRST_CODE_ROW.max(self.position.y - 1);
            self.direction = Direction::at(&self.grid, self.position);
        }
    }

    pub fn new_row(&mut self) {
        if self.position.y < FIRST_CODE_ROW {
            return self.go_to_entry();
        }
        self.position = Position { x: 0, y: self.grid.height().min(self.position.y + 1) };
        self.grid.insert_row(self.position.y);
        self.direction = Direction::at(&self.grid, self.position);
    }

    fn go_to_entry(&mut self) {
        self.position = self.grid.entry();
        self.direction = Direction::SOUTH;
    }
}
