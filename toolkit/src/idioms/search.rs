//! Picking idioms by a word or by a symbol.

use super::{Idiom, Snippet};
use crate::language::Language;

/// The least letters of a word that find the longer words which start with them.
const MIN_PREFIX: usize = 3;

/// The idioms that `text` picks. A symbol picks those that are about it, and failing that those that use
/// it. Otherwise each word of `text` must be in an idiom's title, topic or keys.
pub fn idioms_for(text: &str) -> Vec<Idiom> {
    let mut idioms = Idiom::all();
    let is_about = |idiom: &Idiom| text.split_whitespace().all(|word| has_word(idiom, word));
    match idioms.iter().any(is_about) {
        true => idioms.retain(is_about),
        false => idioms.retain(|idiom| uses(idiom, text.trim())),
    }
    idioms
}

fn has_word(idiom: &Idiom, word: &str) -> bool {
    // One letter is a command, in which the letter case counts.
    if word.chars().count() < 2 || !word.contains(char::is_alphabetic) {
        return idiom.keys.contains(&word);
    }
    let wanted = word.to_lowercase();
    let singular = wanted.strip_suffix('s').filter(|rest| rest.len() >= MIN_PREFIX);
    let is_it = |known: &str| {
        let known = known.trim_matches([',', ':', '?', '"']).to_lowercase();
        known == wanted
            || Some(&*known) == singular
            || (wanted.len() >= MIN_PREFIX && known.starts_with(&wanted))
    };
    let words = [idiom.title, idiom.topic].into_iter().flat_map(|text| text.split(' '));
    words.chain(idiom.keys.iter().copied()).any(is_it)
}

/// Whether a snippet of `idiom` has `symbol` as a command.
fn uses(idiom: &Idiom, symbol: &str) -> bool {
    let has_command = |(language, snippet): (_, &Snippet)| {
        let Ok(program) = snippet.program(language) else { return false };
        let mut tokens = program.describe().tokens.into_iter();
        tokens.any(|token| token.symbol.is_some() && snippet.code[token.range] == *symbol)
    };
    idiom.snippets().filter(|(_, snippet)| snippet.code.contains(symbol)).any(has_command)
}

/// What `symbol` does in each language, as phrases. There are none at all if no language has it.
pub fn meanings(symbol: &str) -> Vec<(&'static Language, Vec<String>)> {
    let all =
        Language::all().iter().map(|language| (language, meanings_in(language, symbol.trim())));
    let mut all: Vec<_> = all.collect();
    if all.iter().all(|(_, phrases)| phrases.is_empty()) {
        return Vec::new();
    }
    for (_, phrases) in all.iter_mut().filter(|(_, phrases)| phrases.is_empty()) {
        phrases.push("(no such command)".into());
    }
    all
}

/// Whether the `name` in a table of operators covers `symbol`. A form such as `@word` or `[…]` is known by
/// its first character.
fn stands_for(name: &str, symbol: &str) -> bool {
    match (name, symbol.as_bytes()) {
        ("0-9" | "123", [byte]) => byte.is_ascii_digit(),
        ("a-z", [byte]) => byte.is_ascii_alphabetic(),
        _ => matches!(name.strip_prefix(symbol), Some("" | "word" | "name" | "…]")),
    }
}

fn meanings_in(language: &Language, symbol: &str) -> Vec<String> {
    let is_it = |name: &str| stands_for(name, symbol);
    let operators = language.operators().into_iter().filter(|operator| is_it(operator.name));
    let mut phrases: Vec<_> =
        operators.map(|it| format!("{} ({})", it.summary, it.effect)).collect();
    for library in language.libraries() {
        let commands = library.commands.iter().filter(|command| is_it(command.name));
        phrases.extend(
            commands.map(|it| format!("{} ({}), from {}", it.summary, it.effect, library.name)),
        );
    }
    phrases
}
