//! Editing a codebox as a grid: typing overwrites and follows the arrows, a selection is a
//! rectangle, and no edit moves another cell or harms a border.
//!
//! Nothing here keeps state. An editor hands in its text and caret with each gesture, and applies the
//! changes that it gets back.

mod around;
mod cells;
mod direction;
mod new_box;
mod rectangle;
mod typing;

use std::ops::Range;

use esorun_common::Source;
use esorun_common::engine::Change;

use self::cells::Grid;
pub use self::direction::Direction;
use self::rectangle::Rectangle;
use self::typing::GridEditor;
use crate::codebox::has_codebox;

/// Bytes that one gesture may type. Each character can add a row or a column, so a longer text is
/// pasted instead.
const MAX_TYPED: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caret {
    /// The byte at which the cell under the cursor starts.
    pub offset: usize,
    /// The other end of the selection. With nothing selected, it is the same as `offset`.
    pub anchor: usize,
    /// As the last edit left it, or `None` if the user has moved the cursor since.
    pub direction: Option<Direction>,
}

#[derive(Clone, Copy, Debug)]
pub enum Gesture<'a> {
    /// Changes nothing, and finds the direction and the selected cells.
    Look,
    Type(&'a str),
    /// Lays the lines of a text over the cells to the right and below, whatever arrows it has.
    Paste(&'a str),
    /// Goes back one cell and blanks it. With no cell to go back to, it removes a blank row.
    Erase,
    /// Blanks the cell under the cursor.
    Clear,
    NewRow,
    /// Goes to the first cell of the row.
    Home,
    /// Goes past the last cell of the row that is not blank.
    End,
    /// Replaces a selection that is no rectangle, and spares the codeboxes that it holds in part.
    Replace(&'a str),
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
    /// After [`Gesture::Look`], the part of each row that is selected, or the cell under the cursor.
    pub selected: Vec<Range<usize>>,
    /// Why the gesture did nothing.
    pub refusal: Option<&'static str>,
}

/// What `gesture` does. It is `None` where the editor should treat the source as ordinary text.
///
/// A gesture that writes or blanks cells first blanks the rectangle that is selected.
pub fn edit(source: &Source, caret: Caret, gesture: Gesture<'_>) -> Option<Edit> {
    match gesture {
        Gesture::NewBox => Some(new_box::append(source)),
        Gesture::Replace(text) => around::replace(source, caret, text),
        Gesture::Align => align(source, caret.offset),
        _ => edit_cells(source, caret, gesture),
    }
}

fn align(source: &Source, offset: usize) -> Option<Edit> {
    let (mut grid, position) = Grid::at(source, offset)?;
    grid.fit(position);
    Some(Edit::new(grid.changes(source), Caret::at(grid.offset_of(position))))
}

fn edit_cells(source: &Source, caret: Caret, gesture: Gesture<'_>) -> Option<Edit> {
    let (grid, selection) = Rectangle::selected(source, caret)?;
    let has_selection = caret.anchor != caret.offset;
    let position = selection.top_left;
    let direction = caret.direction.unwrap_or_else(|| Direction::at(&grid, position));
    let mut editor = GridEditor { grid, position, direction };
    match gesture {
        Gesture::Look => return Some(look(source, caret, &editor, selection)),
        // Whole codeboxes would make no sense as cells, so they go below this one.
        Gesture::Paste(text) if has_codebox(&Source::new("", text)) => {
            let below = format!("\n\n{}", text.trim_matches('\n'));
            return around::replace(source, Caret::at(editor.grid.range().end), &below);
        }
        Gesture::Type(text) if text.contains(char::is_control) || text.len() > MAX_TYPED => {
            return edit_cells(source, caret, Gesture::Paste(text));
        }
        Gesture::Type(_) | Gesture::Paste(_) | Gesture::Erase | Gesture::Clear if has_selection => {
            selection.blank(&mut editor.grid);
        }
        _ => {}
    }
    match gesture {
        Gesture::Type(text) => text.chars().for_each(|character| editor.write(character)),
        Gesture::Paste(text) => {
            if let Err(refusal) = editor.paste(text) {
                return Some(Edit::refused(caret, refusal));
            }
        }
        Gesture::Erase if !has_selection => editor.erase(),
        Gesture::Clear => _ = editor.grid.blank(position),
        Gesture::NewRow => editor.new_row(),
        Gesture::Home | Gesture::End => {
            let x = if let Gesture::End = gesture { editor.grid.used_width(position.y) } else { 0 };
            let offset = editor.grid.offsets_in(source, position.y, x..x).start;
            return Some(Edit::new(Vec::new(), Caret::at(offset)));
        }
        _ => {}
    }
    let GridEditor { mut grid, position, direction } = editor;
    grid.widen_if_a_row_looks_like_a_border();
    let caret = Caret { direction: Some(direction), ..Caret::at(grid.offset_of(position)) };
    Some(Edit::new(grid.changes(source), caret))
}

/// A cursor that is beyond the right border comes back onto it.
fn look(source: &Source, caret: Caret, editor: &GridEditor, selection: Rectangle) -> Edit {
    let selected = selection.offsets_in(&editor.grid, source);
    let caret = if caret.anchor == caret.offset { Caret::at(selected[0].start) } else { caret };
    let caret = Caret { direction: Some(editor.direction), ..caret };
    Edit { selected, ..Edit::new(Vec::new(), caret) }
}

impl Caret {
    /// A cursor that has just been put at `offset`, with nothing selected.
    pub fn at(offset: usize) -> Self {
        Self { offset, anchor: offset, direction: None }
    }

    fn selection(self) -> Range<usize> {
        self.offset.min(self.anchor)..self.offset.max(self.anchor)
    }
}

impl Edit {
    fn new(changes: Vec<Change>, caret: Caret) -> Self {
        Self { changes, caret, selected: Vec::new(), refusal: None }
    }

    fn refused(caret: Caret, refusal: &'static str) -> Self {
        Self { refusal: Some(refusal), ..Self::new(Vec::new(), caret) }
    }
}
