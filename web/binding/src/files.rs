//! Opening a file as the command line does.

use esorun_toolkit::internal::decode;
use esorun_toolkit::{Language, Options, Program};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::job::{ProgramFile, limits, thrown};

#[derive(Serialize, Tsify)]
pub struct Opened {
    file: ProgramFile,
    /// A sentence for each guess that was made.
    guesses: Vec<String>,
}

/// The language is `fallback` if neither the name nor a `#!` line tells it. It throws if the bytes
/// are no program text.
#[wasm_bindgen(js_name = openFile)]
pub fn open_file(name: &str, bytes: Vec<u8>, fallback: &str) -> Result<Ts<Opened>, JsError> {
    let source = decode(name, bytes, limits().source_bytes()).map_err(thrown)?;
    let mut guesses = Vec::new();
    if source.stray_byte().is_some() {
        guesses.push(format!("{name} is not UTF-8; it is read as Windows-1252."));
    }
    let named = Program::new(source.clone(), &Options::default()).map(|program| program.language());
    // A file with a faulty `#!` line still opens, so that the visitor can fix it in the editor.
    let language = match named.ok().or_else(|| Language::of(name.as_ref())) {
        Some(language) => language,
        None => {
            let language = Language::named(fallback).map_err(thrown)?;
            guesses.push(format!(
                "Nothing names the language of {name}; it is read as {}.",
                language.title()
            ));
            language
        }
    };
    Ok(Opened { file: ProgramFile::new(&source, language), guesses }.into_ts()?)
}
