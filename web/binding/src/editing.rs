//! Editing a grid.

use esorun_toolkit::internal::editor::{Utf16, format_file};
use esorun_toolkit::internal::grid::Caret;
use esorun_toolkit::internal::{editor, grid};
use esorun_toolkit::{Language, Source};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::job::{ProgramFile, thrown};
use crate::positions::{Change, Extent};

/// The toolkit's type of the same name says what each of these does.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Gesture {
    Look,
    Type(String),
    Paste(String),
    Erase,
    Clear,
    NewRow,
    Home,
    End,
    Replace(String),
    Align,
    NewBox,
}

#[derive(Clone, Copy, Deserialize, Serialize, Tsify)]
pub struct Direction {
    right: i8,
    down: i8,
    quoting: bool,
}

#[derive(Deserialize, Serialize, Tsify)]
pub struct Cursor {
    head: usize,
    anchor: usize,
    direction: Option<Direction>,
}

#[derive(Serialize, Tsify)]
pub struct Edit {
    changes: Vec<Change>,
    cursor: Cursor,
    selected: Vec<Extent>,
    refusal: Option<String>,
}

/// What `gesture` does, or nothing where text is to be edited in the plain way.
#[wasm_bindgen(js_name = editGrid)]
pub fn edit_grid(
    language: &str,
    mut code: String,
    cursor: Ts<Cursor>,
    gesture: Ts<Gesture>,
) -> Result<Option<Ts<Edit>>, JsError> {
    let Some(edit) = Language::named(language).map_err(thrown)?.grid_editor() else {
        return Ok(None);
    };
    let cursor = cursor.to_rust()?;
    let units = Utf16::of(&code);
    let direction = cursor.direction.map(|Direction { right, down, quoting }| grid::Direction {
        right,
        down,
        quoting,
    });
    let [offset, anchor] = [cursor.head, cursor.anchor].map(|it| units.offset_after(it));
    let caret = Caret { offset, anchor, direction };
    let Some(edit) = edit(&Source::new("", &code), caret, gesture.to_rust()?.borrowed()) else {
        return Ok(None);
    };

    let changes = edit.changes.iter().map(|change| Change::new(&units, change)).collect();
    let selected = edit.selected.into_iter().map(|row| Extent::new(&units, row)).collect();
    editor::Change::apply_all(&edit.changes, &mut code);
    let units = Utf16::of(&code);
    let [head, anchor] = [edit.caret.offset, edit.caret.anchor].map(|it| units.units_before(it));
    let direction = edit
        .caret
        .direction
        .map(|grid::Direction { right, down, quoting }| Direction { right, down, quoting });
    let cursor = Cursor { head, anchor, direction };
    Ok(Some(Edit { changes, cursor, selected, refusal: edit.refusal.map(Into::into) }.into_ts()?))
}

/// `code` as `esorun fmt` would leave it. It throws where that would have to guess.
#[wasm_bindgen]
pub fn mend(file: Ts<ProgramFile>) -> Result<String, JsError> {
    let ProgramFile { name, language, code, .. } = file.to_rust()?;
    let language = Language::named(&language).map_err(thrown)?;
    let mended = format_file(language, &name, code.as_bytes()).map_err(thrown)?;
    Ok(mended.map(String::from_utf8).transpose()?.unwrap_or(code))
}

impl Gesture {
    fn borrowed(&self) -> grid::Gesture<'_> {
        match self {
            Self::Look => grid::Gesture::Look,
            Self::Type(text) => grid::Gesture::Type(text),
            Self::Paste(text) => grid::Gesture::Paste(text),
            Self::Erase => grid::Gesture::Erase,
            Self::Clear => grid::Gesture::Clear,
            Self::NewRow => grid::Gesture::NewRow,
            Self::Home => grid::Gesture::Home,
            Self::End => grid::Gesture::End,
            Self::Replace(text) => grid::Gesture::Replace(text),
            Self::Align => grid::Gesture::Align,
            Self::NewBox => grid::Gesture::NewBox,
        }
    }
}
