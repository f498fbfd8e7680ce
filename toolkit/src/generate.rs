//! From a text to a program that writes it.

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Source};

use crate::language::Language;
use crate::text;

/// Bytes of the longest text that a program is made for.
pub const MAX_TEXT: usize = 1 << 20;

pub fn languages_with_generator() -> impl Iterator<Item = &'static Language> {
    Language::all().iter().filter(|language| language.generate.is_some())
}

/// A short program that writes `text`, under a name with the language's extension.
pub fn generate(language: &Language, text: &[u8]) -> Result<Source, Fault> {
    let Some(generate) = language.generate else {
        return Err(Diagnostic::error(format!("there is no generator for {}", language.title())));
    };
    if text.len() > MAX_TEXT {
        let most = text::bytes(MAX_TEXT);
        let refusal = Diagnostic::error("the text is too long to generate a program for");
        return Err(refusal.hint(format!("it may have up to {most}, which is {MAX_TEXT} bytes")));
    }
    Ok(Source::new(format!("text.{}", language.extensions()[0]), generate(text)))
}
