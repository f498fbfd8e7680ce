//! Making a program in each language that writes a text.

use esorun_toolkit::Diagnostic;
use esorun_toolkit::internal::generate::{generate, languages_with_generator};
use esorun_toolkit::internal::text;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::job::{ProgramFile, thrown};
use crate::limits::limits;

#[derive(Serialize, Tsify)]
pub struct Generated {
    files: Vec<ProgramFile>,
}

/// It throws if the text is too long, or a program would be.
#[wasm_bindgen(js_name = generateAll)]
pub fn generate_all(text: &str) -> Result<Ts<Generated>, JsError> {
    let most = limits().source_bytes();
    let mut files = Vec::new();
    for language in languages_with_generator() {
        let source = generate(language, text.as_bytes()).map_err(thrown)?;
        if source.text().len() > most {
            let message = format!("the {} program is too long for this page", language.title());
            let hint =
                format!("a source may have {}; `esorun generate` makes it", text::bytes(most));
            return Err(thrown(Diagnostic::error(message).hint(hint)));
        }
        files.push(ProgramFile::new(&source, language));
    }
    Ok(Generated { files }.into_ts()?)
}
