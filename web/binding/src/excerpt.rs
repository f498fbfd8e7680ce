//! A few words by which to know a program in a list.

use esorun_toolkit::internal::description::Role;
use esorun_toolkit::internal::text::visible;
use esorun_toolkit::{Language, Options, Program, Source};
use tsify::Ts;
use wasm_bindgen::prelude::*;

use crate::job::{ProgramFile, thrown};

/// Bytes of a source that are looked at.
const READ_BYTES: usize = 4 << 10;
const SHOWN_CHARACTERS: usize = 80;

/// The start of `file` on one line. The borders of codeboxes say nothing, and are left out.
#[wasm_bindgen]
pub fn excerpt(file: Ts<ProgramFile>) -> Result<String, JsError> {
    let ProgramFile { name, language, code, .. } = file.to_rust()?;
    let language = Language::named(&language).map_err(thrown)?;
    let code = code.trim_start();
    let source = Source::new(name, &code[..code.floor_char_boundary(READ_BYTES)]);
    let mut text = source.text().to_owned();

    let mut options = Options::default();
    options.language = Some(language);
    if language.grid_editor().is_some()
        && let Ok(program) = Program::new(source, &options)
    {
        let tokens = program.describe().tokens.into_iter().rev();
        for border in tokens.filter(|token| token.role == Role::Delimiter) {
            text.replace_range(border.range, " ");
        }
    }
    let words: Vec<_> = text.split_whitespace().collect();
    Ok(visible(&words.join(" ")).chars().take(SHOWN_CHARACTERS).collect())
}
