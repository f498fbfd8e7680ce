//! Diagnostics and output, as text for the page.

use esorun_toolkit::internal::text::text_of;
use esorun_toolkit::internal::{is_hidden, message, visible};
use esorun_toolkit::{Diagnostic, Place};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::job::ProgramFile;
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
    /// The same place, if it is in the active file.
    extent: Option<Extent>,
}

impl Message {
    /// A line that the command would write to standard error.
    pub fn notice(line: &str) -> Self {
        let text = visible(line).into();
        Self { severity: "notice", text, hint: None, notes: Vec::new(), place: None, extent: None }
    }
}

/// Makes the messages about one file.
pub struct Messenger {
    name: String,
    /// Each line, after the position of its start.
    lines: Vec<(usize, String)>,
}

impl Messenger {
    pub fn new(file: &ProgramFile) -> Self {
        let mut start = 0;
        let mut lines = Vec::new();
        for line in file.code.split('\n') {
            lines.push((start, line.into()));
            start += line.encode_utf16().count() + 1;
        }
        Self { name: file.name.clone(), lines }
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> Message {
        Message {
            severity: message::severity(diagnostic),
            text: visible(&diagnostic.message).into(),
            hint: message::hint(diagnostic),
            notes: message::notes(diagnostic),
            place: diagnostic.place.as_ref().map(Place::to_string),
            extent: diagnostic.place.as_ref().and_then(|place| self.extent(place)),
        }
    }

    fn extent(&self, place: &Place) -> Option<Extent> {
        let (start, line) = self.lines.get(place.line - 1).filter(|_| place.file == self.name)?;
        let mut units = line.chars().map(char::len_utf16);
        let from = start + units.by_ref().take(place.column - 1).sum::<usize>();
        let length: usize = units.take(place.marked.chars().count()).sum();
        Some(Extent { from, to: from + length })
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
