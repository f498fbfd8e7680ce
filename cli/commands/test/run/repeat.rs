//! The command that repeats a failed run.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use esorun_toolkit::internal::is_hidden;
use esorun_toolkit::{Capture, Language};

use super::options::CaseOptions;
use crate::options::limit_arguments;
use crate::show::path::operand;

/// For a run by esorun itself.
pub fn own(
    path: &Path,
    input: Option<&Path>,
    CaseOptions { dialect, limits, .. }: &CaseOptions,
    seed: u64,
    capture: &Capture,
) -> String {
    let mut words: Vec<OsString> =
        vec!["esorun".into(), "run".into(), "--seed".into(), seed.to_string().into()];
    if let Some(language) = dialect.lang {
        words.extend(["--lang".into(), language.name().into()]);
    }
    if let Some(language) = dialect.lang.or(Language::of(path)) {
        words.extend(dialect.arguments(language));
    }
    let limits = if capture.hit_limit() { limits.for_batch() } else { limits.clone() };
    words.extend(limit_arguments(&limits).into_iter().map(Into::into));
    if let Some(input) = input {
        words.extend(["--input".into(), operand(input).into()]);
    }
    words.push(operand(path).into());
    if input.is_none() && capture.read_input { line(&words) + " < /dev/null" } else { line(&words) }
}

/// For a run by `--command`.
pub fn external(words: &[OsString], input: Option<&Path>) -> String {
    let input = input.unwrap_or(Path::new("/dev/null"));
    format!("{} < {}", line(words), quote(input.as_os_str()))
}

fn line(words: &[OsString]) -> String {
    words.iter().map(|word| quote(word)).collect::<Vec<_>>().join(" ")
}

/// `word` as a shell reads it back. What cannot be shown is escaped within `$'…'`.
fn quote(word: &OsStr) -> String {
    match word.to_str().filter(|text| !text.contains(is_hidden)).map(shlex::try_quote) {
        Some(Ok(quoted)) => quoted.into(),
        _ => format!("$'{}'", word.as_encoded_bytes().escape_ascii()),
    }
}
