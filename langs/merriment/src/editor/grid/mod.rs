//! Editing a codebox as a grid: typing overwrites and follows the arrows, and borders stay aligned.
//!
//! Nothing here keeps state. An editor hands in its text and caret with each gesture, and applies the
//! changes that it gets back.

mod cells;
mod direction;
mod new_box;

use esorun_common::Source;
use esorun_common::engine::Change;

use self::cells::{ENTRY_ROW, FIRST_CODE_ROW, Grid, NAME_ROW, Position};
pub use self::direction::Direction;

/// Bytes that one gesture may type. Each character can add a row or a column.
const MAX_TYPED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caret {
    /// The byte at which the cell under the cursor starts.
    pub offset: usize,
    /// As the last edit left it, or `None` if the user has moved the cursor since.
    pub direction: Option<Direction>,
}

#[derive(Clone, Copy, Debug)]
pub enum Gesture<'a> {
    /// Changes nothing, and finds the direction.
    Look,
    Type(&'a str),
    /// Goes back one cell and blanks it. With no cell to go back to, it removes a blank row.
    Erase,
    /// Blanks the cell under the cursor.
    Clear,
    NewRow,
    /// Redraws the borders after a change that the editor has made by itself.
    Align,
    NewBox,
}

#[derive(Debug)]
pub struct Edit {
    /// In order, and in offsets of the old text.
    pub changes: Vec<Change>,
    /// In the new text.
    pub caret: Caret,
}

/// What `gesture` does. It is `None` where the editor should treat the source as ordinary text.
pub fn edit(source: &Source, caret: Caret, gesture: Gesture<'_>) -> Option<Edit> {
    if let Gesture::NewBox = gesture {
        return Some(new_box::append(source));
    }
    let (grid, position) = Grid::at(source, caret.offset)?;
    let direction = caret.direction.unwrap_or_else(|| Direction::at(&grid, position));
    let mut editor = GridEditor { grid, position, direction };
    match gesture {
        Gesture::Align => {
            editor.grid.fit(position);
            let caret = Caret { offset: editor.grid.offset_of(position), direction: None };
            return Some(Edit { changes: editor.grid.changes(source), caret });
        }
        _ if !editor.is_in_grid() => return None,
        Gesture::Look | Gesture::NewBox => {
            return Some(Edit {
                changes: Vec::new(),
                caret: Caret { direction: Some(direction), ..caret },
            });
        }
        Gesture::Type(text) if text.contains(char::is_control) || text.len() > MAX_TYPED => {
            return None;
        }
        Gesture::Type(text) => text.chars().for_each(|character| editor.write(character)),
        Gesture::Erase => editor.erase(),
        Gesture::Clear => _ = editor.grid.blank(position),
        Gesture::NewRow => editor.new_row(),
    }
    let caret =
        Caret { offset: editor.grid.offset_of(editor.position), direction: Some(editor.direction) };
    Some(Edit { changes: editor.grid.changes(source), caret })
}

/// A grid that is being changed, and the place of the cursor in it.
struct GridEditor {
    grid: Grid,
    position: Position,
    direction: Direction,
}

impl GridEditor {
    /// Whether the cursor is on a cell. The top and bottom borders count as ordinary text, except
    /// that typing downward may run into the bottom one.
    fn is_in_grid(&self) -> bool {
        let Position { x, y } = self.position;
        let is_inside = (NAME_ROW..self.grid.height()).contains(&y);
        x <= self.grid.width()
            && (is_inside || (y == self.grid.height() && self.direction.down > 0))
    }

    /// Writes `character` at the cursor, and moves on. The box grows only when something is written
    /// on its border, not when the cursor arrives there.
    fn write(&mut self, character: char) {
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

    fn erase(&mut self) {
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

    fn new_row(&mut self) {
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
