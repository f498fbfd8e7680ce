//! Editing a codebox as a grid: typing overwrites and follows the arrows, and borders stay aligned.
//!
//! Nothing here keeps state. An editor hands in its text and caret with each gesture, and applies the
//! changes that it gets back.

mod cells;
mod direction;
mod new_box;

use esorun_common::Source;
use esorun_common::engine::Change;

use self::cells::{ENTRY_ROW, FIRST_CODE_ROW, Grid, NAME_ROW, Spot};
pub use self::direction::Pen;

/// Bytes that one gesture may type. Each character can add a row or a column.
const MAX_TYPED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caret {
    /// The byte at which the cell under the cursor starts.
    pub offset: usize,
    /// As the last edit left it, or `None` if the user has moved the cursor since.
    pub pen: Option<Pen>,
}

#[derive(Clone, Copy, Debug)]
pub enum Gesture<'a> {
    /// Changes nothing, and finds the pen.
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

/// What `gesture` does, or `None` where text is to be edited in the plain way.
pub fn edit(source: &Source, caret: Caret, gesture: Gesture<'_>) -> Option<Edit> {
    if let Gesture::NewBox = gesture {
        return Some(new_box::append(source));
    }
    let (grid, spot) = Grid::at(source, caret.offset)?;
    let pen = caret.pen.unwrap_or_else(|| Pen::at(&grid, spot));
    let mut hand = Hand { grid, spot, pen };
    match gesture {
        Gesture::Align => {
            hand.grid.fit(spot);
            let caret = Caret { offset: hand.grid.offset_of(spot), pen: None };
            return Some(Edit { changes: hand.grid.changes(source), caret });
        }
        _ if !hand.is_at_work() => return None,
        Gesture::Look | Gesture::NewBox => {
            return Some(Edit { changes: Vec::new(), caret: Caret { pen: Some(pen), ..caret } });
        }
        Gesture::Type(text) if text.contains(char::is_control) || text.len() > MAX_TYPED => {
            return None;
        }
        Gesture::Type(text) => text.chars().for_each(|character| hand.write(character)),
        Gesture::Erase => hand.erase(),
        Gesture::Clear => _ = hand.grid.blank(spot),
        Gesture::NewRow => hand.new_row(),
    }
    let caret = Caret { offset: hand.grid.offset_of(hand.spot), pen: Some(hand.pen) };
    Some(Edit { changes: hand.grid.changes(source), caret })
}

/// A grid that is being changed, and the place of the cursor in it.
struct Hand {
    grid: Grid,
    spot: Spot,
    pen: Pen,
}

impl Hand {
    /// The borders at the top and the bottom are plain text, unless the pen has just run into one.
    fn is_at_work(&self) -> bool {
        let Spot { x, y } = self.spot;
        let is_inside = (NAME_ROW..self.grid.height()).contains(&y);
        x <= self.grid.width() && (is_inside || (y == self.grid.height() && self.pen.down > 0))
    }

    /// The box grows only when something is written on its border.
    fn write(&mut self, character: char) {
        let is_aiming_at_entry = self.spot.y == ENTRY_ROW && self.pen.down >= 0;
        if is_aiming_at_entry && character != 'v' {
            self.spot.x = self.grid.width().min(self.spot.x + 1);
            return;
        }
        self.spot = self.grid.make_room(self.spot, is_aiming_at_entry);
        if is_aiming_at_entry {
            self.grid.move_entry(self.spot.x);
            return self.go_to_entry();
        }
        self.grid.set(self.spot, character);
        if self.spot.y == NAME_ROW {
            self.pen = Pen::EAST;
        } else {
            self.pen = self.pen.after(character);
        }
        self.spot = self.pen.ahead_of(self.spot);
    }

    fn erase(&mut self) {
        let behind = self.pen.behind(self.spot);
        let stays_in_part = self.spot.y == behind.y || behind.y >= FIRST_CODE_ROW;
        if let Some(erased) = stays_in_part.then(|| self.grid.blank(behind)).flatten() {
            self.spot = behind;
            self.pen = self.pen.before(erased).unwrap_or_else(|| Pen::at(&self.grid, behind));
        } else if self.grid.remove_blank_row(self.spot.y) {
            self.spot.y = FIRST_CODE_ROW.max(self.spot.y - 1);
            self.pen = Pen::at(&self.grid, self.spot);
        }
    }

    fn new_row(&mut self) {
        if self.spot.y < FIRST_CODE_ROW {
            return self.go_to_entry();
        }
        self.spot = Spot { x: 0, y: self.grid.height().min(self.spot.y + 1) };
        self.grid.insert_row(self.spot.y);
        self.pen = Pen::at(&self.grid, self.spot);
    }

    fn go_to_entry(&mut self) {
        self.spot = self.grid.entry();
        self.pen = Pen::SOUTH;
    }
}
