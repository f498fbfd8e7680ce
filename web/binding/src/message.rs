//! Diagnostics and output, as text for the page.

use std::collections::HashMap;

use esorun_toolkit::internal::editor::Utf16;
use esorun_toolkit::internal::message;
use esorun_toolkit::internal::text::{is_hidden, text_of, visible};
use esorun_toolkit::{Diagnostic, Place};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::hints::for_page;
use crate::job::{ProgramFile, file_of};
use crate::positions::Extent;

#[derive(Clone, Serialize, Tsify)]
pub struct Message {
    #[tsify(type = "\"error\" | \"warning\" | \"notice\"")]
    severity: &'static str,
    text: String,
    hint: Option<String>,
    notes: Vec<String>,
    /// `file:line:column`.
    place: Option<String>,
    /// The same place, if it is in a tab.
    location: Option<Location>,
}

#[derive(Clone, Serialize, Tsify)]
pub struct Location {
    /// The name of the tab.
    file: String,
    extent: Extent,
}

impl Message {
    /// A line that the command would write to standard error.
    pub fn notice(line: &str) -> Self {
        let text = visible(line).into();
        Self {
            severity: "notice",
            text,
            hint: None,
            notes: Vec::new(),
            place: None,
            location: None,
        }
    }
}

/// Makes the messages about the open files.
pub struct Messenger {
    pub files: Vec<ProgramFile>,
    /// By the name of each file.
    units: HashMap<String, Utf16>,
}

impl Messenger {
    pub fn new(files: &[ProgramFile]) -> Self {
        let units = files.iter().map(|file| (file.name.clone(), Utf16::of(&file.code))).collect();
        Self { files: files.into(), units }
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> Message {
        Message {
            severity: message::severity(diagnostic),
            text: visible(&diagnostic.message).into(),
            hint: message::hint(&for_page(diagnostic)),
            notes: message::notes(diagnostic),
            place: diagnostic.place.as_ref().map(Place::to_string),
            location: diagnostic.place.as_ref().and_then(|place| self.location(place)),
        }
    }

    /// The message for something that is worth knowing, but no fault.
    pub fn note(&self, diagnostic: &Diagnostic) -> Message {
        Message { severity: "notice", ..self.message(diagnostic) }
    }

    /// Only as much is underlined as the command line would mark: the start of one line.
    fn location(&self, place: &Place) -> Option<Location> {
        let ProgramFile { name, code, .. } = file_of(&self.files, &place.file)?;
        let start = place.range.start;
        let marked = code.get(start..)?.chars().take(place.marked.chars().count());
        let end = start + marked.map(char::len_utf8).sum::<usize>();
        Some(Location { file: name.clone(), extent: Extent::new(&self.units[name], start..end) })
    }
}

/// A program's output, with escapes for bytes that are not UTF-8 and characters that cannot be seen.
#[wasm_bindgen(js_name = showOutput)]
pub fn show_output(bytes: &[u8]) -> String {
    let mut shown = String::new();
    for character in text_of(bytes).chars() {
        if is_hidden(character) && !matches!(character, '\n' | '\t') {
            shown += &visible(character.encode_utf8(&mut [0; 4]));
        } else {
            shown.push(character);
        }
    }
    shown
}
