//! Diagnostics and output, as text for the page.

use esorun_toolkit::internal::text::text_of;
use esorun_toolkit::internal::{Utf16, is_hidden, message, visible};
use esorun_toolkit::{Diagnostic, Place, Source};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::hints::for_page;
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
    source: Source,
    units: Utf16,
}

impl Messenger {
    pub fn new(file: &ProgramFile) -> Self {
        let source = file.source();
        Self { units: Utf16::of(source.text()), source }
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> Message {
        Message {
            severity: message::severity(diagnostic),
            text: visible(&diagnostic.message).into(),
            hint: message::hint(&for_page(diagnostic)),
            notes: message::notes(diagnostic),
            place: diagnostic.place.as_ref().map(Place::to_string),
            extent: diagnostic.place.as_ref().and_then(|place| self.extent(place)),
        }
    }

    /// The message for something that is worth knowing, but no fault.
    pub fn note(&self, diagnostic: &Diagnostic) -> Message {
        Message { severity: "notice", ..self.message(diagnostic) }
    }

    /// Only as much is underlined as the command line would mark: the start of one line.
    fn extent(&self, place: &Place) -> Option<Extent> {
        let start = place.range.start;
        let rest = self.source.text().get(start..).filter(|_| place.file == self.source.name())?;
        let marked = rest.chars().take(place.marked.chars().count());
        Some(Extent::new(&self.units, start..start + marked.map(char::len_utf8).sum::<usize>()))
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
