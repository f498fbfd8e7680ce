//! The command that repeats a failed run.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use esorun_toolkit::internal::judge::Trial;
use esorun_toolkit::internal::options::{Arguments, Group, OptionRow};
use esorun_toolkit::internal::text::is_hidden;
use esorun_toolkit::{Capture, Options};

use super::template::Template;
use crate::show::path::operand;

/// For a run by esorun itself.
pub fn own(trial: &Trial<'_>, seed: u64, capture: &Capture) -> String {
    let Trial { case, arguments, input, .. } = trial;
    let language = arguments.language().or(case.language());
    let applies =
        |row: &OptionRow| !row.is_specific() || language.is_some_and(|it| row.applies_to(it));
    let dialect =
        arguments.only(|row| row.group == Group::Dialect && row.name != "--seed" && applies(row));
    let limits =
        if capture.hit_limit() { arguments.limits().for_batch() } else { arguments.limits() };

    let mut words: Vec<OsString> =
        vec!["esorun".into(), "run".into(), "--seed".into(), seed.to_string().into()];
    // Flags come before lists of modules, and those before folders.
    words.extend(dialect.only(|row| !row.adds_up()).words());
    words.extend(dialect.only(|row| row.adds_up() && row.name != "-I").words());
    words.extend(dialect.only(|row| row.name == "-I").words());
    words.extend(Arguments::giving(&Options::default(), &limits).words());
    if let Some(input) = input {
        words.extend(["--input".into(), operand(input).into()]);
    }
    words.push(operand(&case.program).into());
    let redirection = if input.is_none() && capture.read_input { " < /dev/null" } else { "" };
    format!("{}{}{redirection}", export(trial), line(&words))
}

/// For a run by `--command`.
pub fn external(trial: &Trial<'_>, command: &Template) -> String {
    let words = command.fill(&trial.case.program, &trial.own_words);
    let input = trial.input.as_deref().unwrap_or(Path::new("/dev/null"));
    format!("{}{} < {}", export(trial), line(&words), quote(input.as_os_str()))
}

/// The command that must come first, if the case is built in.
fn export(trial: &Trial<'_>) -> String {
    trial
        .suite
        .built_in_name()
        .map(|name| format!("esorun export {name} {name}; "))
        .unwrap_or_default()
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
