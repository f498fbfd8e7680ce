//! The idioms, for the Reference.

use esorun_toolkit::Language;
use esorun_toolkit::Limits;
use esorun_toolkit::internal::idioms::{Idiom, Snippet, idioms_for, meanings};
use esorun_toolkit::internal::options::{Argument, Arguments};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::job::ProgramFile;

#[derive(Serialize, Tsify)]
pub struct FoundIdioms {
    /// What the text that was sought does in each language, if it is a symbol.
    meanings: Vec<IdiomCell>,
    idioms: Vec<ShownIdiom>,
}

#[derive(Serialize, Tsify)]
pub struct ShownIdiom {
    topic: &'static str,
    title: &'static str,
    summary: String,
    input: &'static str,
    cells: Vec<IdiomCell>,
}

#[derive(Serialize, Tsify)]
pub struct IdiomCell {
    language: &'static str,
    /// The snippet, ready to open.
    file: Option<ProgramFile>,
    /// Its options and its own outcome, or why there is no snippet.
    text: String,
}

/// The idioms that a word or a symbol picks. With no text, that is all of them.
#[wasm_bindgen(js_name = findIdioms)]
pub fn find_idioms(text: &str) -> Result<Ts<FoundIdioms>, JsError> {
    let meanings = meanings(text).into_iter().map(|(language, phrases)| IdiomCell {
        language: language.name(),
        file: None,
        text: phrases.join("; "),
    });
    let idioms = idioms_for(text).iter().map(shown).collect();
    Ok(FoundIdioms { meanings: meanings.collect(), idioms }.into_ts()?)
}

fn shown(idiom: &Idiom) -> ShownIdiom {
    let cells = idiom.cells.iter().map(|(language, cell)| {
        let (file, text) = match cell {
            Ok(snippet) => (file_of(snippet, language), idiom.note_on(snippet)),
            Err(reason) => (None, format!("({reason})")),
        };
        IdiomCell { language: language.name(), file, text }
    });
    let Idiom { topic, title, input, .. } = *idiom;
    ShownIdiom { topic, title, summary: idiom.summary(), input, cells: cells.collect() }
}

fn file_of(snippet: &Snippet, language: &'static Language) -> Option<ProgramFile> {
    let program = snippet.program(language).ok()?;
    let switches = Arguments::giving(program.options(), &Limits::default());
    let options = switches.iter().map(Argument::as_switch).collect();
    Some(ProgramFile { options, ..ProgramFile::new(program.source(), language) })
}
