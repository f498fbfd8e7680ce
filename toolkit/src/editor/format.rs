//! Formatting a file without harm to its encoding.

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Encoding, Place};

use crate::language::Language;

/// The bytes that the file called `name` should have, or `None` if it needs no change.
pub fn format_file(
    language: &Language,
    name: &str,
    bytes: &[u8],
) -> Result<Option<Vec<u8>>, Fault> {
    let Some(formatter) = language.formatter else { return Ok(None) };
    let at_start = |fault: Fault| fault.at(Place::start_of(name.into()));
    let (text, encoding) = Encoding::decode(bytes.into()).map_err(at_start)?;
    let formatted = (formatter.whole)(name, &text)?;
    if formatted == text {
        return Ok(None);
    }
    // In a file that is not UTF-8, the encoding is a guess. So is the width of a row that has
    // characters beyond ASCII.
    let is_wide = |line: &str| line.starts_with('#') && !line.is_ascii();
    let is_guess = encoding == Encoding::Windows1252 && text.split(['\r', '\n']).any(is_wide);
    if is_guess || encoding.encode(&text) != bytes {
        let refusal = Diagnostic::error("cannot mend this file: its encoding is uncertain");
        return Err(at_start(refusal.hint("save it as UTF-8 first")));
    }
    Ok(Some(encoding.encode(&formatted)))
}
