//! The command that repeats a failed run.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use esorun_toolkit::internal::is_hidden;
use esorun_toolkit::{Capture, Language, Limits};

use super::expectation::Kind;
use crate::options::{DialectArgs, limit_arguments};

pub fn command(
    path: &Path,
    seed: u64,
    capture: &Capture,
    dialect: &DialectArgs,
    given: Limits,
) -> String {
    let mut words: Vec<OsString> =
        vec!["esorun".into(), "run".into(), "--seed".into(), seed.to_string().into()];
    if let Some(language) = dialect.lang {
        words.extend(["--lang".into(), language.name().into()]);
    }
    if let Some(language) = Language::of(path) {
        words.extend(dialect.arguments(language));
    }
    let limits = if capture.hit_limit() { given.for_batch() } else { given };
    words.extend(limit_arguments(&limits).into_iter().map(Into::into));
    let input = Kind::Input.find(path);
    if let Some(input) = &input {
        words.extend(["--input".into(), operand(input)]);
    }
    words.push(operand(path));
    let command = words.iter().map(|word| quote(word)).collect::<Vec<_>>().join(" ");
    if input.is_none() && capture.read_input { command + " < /dev/null" } else { command }
}

/// `path`, so written that it is not taken for an option.
fn operand(path: &Path) -> OsString {
    match path.as_os_str().as_encoded_bytes() {
        [b'-', ..] => Path::new(".").join(path).into(),
        _ => path.into(),
    }
}

/// `word` as a shell reads it back. What cannot be shown is escaped within `$'…'`.
fn quote(word: &OsStr) -> String {
    match word.to_str().filter(|text| !text.contains(is_hidden)).map(shlex::try_quote) {
        Some(Ok(quoted)) => quoted.into(),
        _ => format!("$'{}'", word.as_encoded_bytes().escape_ascii()),
    }
}
