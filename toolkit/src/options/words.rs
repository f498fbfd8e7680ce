//! From a line of text to the options that are written on it.

use std::ops::Range;

use super::arguments::{Arguments, BadValue};
use super::table::{OptionRow, Site};

/// A word, without quotes around it.
#[derive(Clone, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub range: Range<usize>,
}

/// An option as it is written, or a word that stands where an option should.
#[derive(Debug)]
pub struct Written<'a> {
    /// Its first word.
    pub word: Word<'a>,
    /// The option of the command line that it names, if it names one.
    pub row: Option<&'static OptionRow>,
    pub value: Option<&'a str>,
    /// Where it stands, with its value.
    pub range: Range<usize>,
}

impl Written<'_> {
    /// Its first word, up to any `=`.
    pub fn name(&self) -> &str {
        self.word.text.split('=').next().unwrap_or_default()
    }

    /// Whether its value follows a short name directly, as in `-lmirth`.
    pub fn is_run_together(&self) -> bool {
        !self.word.text.contains('=') && split(self.word.text).1.is_some()
    }

    /// What it says, taken as the option of `row`.
    pub fn parse(&self, row: &'static OptionRow) -> Result<Arguments, BadValue> {
        row.parse(self.value.unwrap_or_default().as_ref())
    }
}

/// The words of `line`. Their ranges count from `offset`.
pub fn words(line: &str, offset: usize) -> impl Iterator<Item = Word<'_>> {
    let mut end = offset;
    line.split_inclusive(char::is_whitespace).filter_map(move |piece| {
        let start = end;
        end += piece.len();
        let word = piece.trim_end();
        let text = word.trim_matches(['"', '\'']);
        (!word.is_empty()).then_some(Word { text, range: start..start + word.len() })
    })
}

/// Puts each option together with its value.
pub fn options<'a>(words: impl Iterator<Item = Word<'a>>) -> impl Iterator<Item = Written<'a>> {
    let mut words = words.peekable();
    std::iter::from_fn(move || {
        let word = words.next()?;
        let (name, attached) = split(word.text);
        let row = OptionRow::at(Site::CommandLine)
            .find(|row| row.name == name || row.short == Some(name))
            .filter(|row| row.value_name.is_some() || attached.is_none());
        // A misspelt option may have a value too, which is no second mistake.
        let takes_value = row.map_or(is_option(word.text), |row| row.value_name.is_some());
        let next = words.next_if(|next| takes_value && attached.is_none() && !is_option(next.text));
        let range = word.range.start..next.as_ref().unwrap_or(&word).range.end;
        Some(Written { word, row, value: attached.or(next.map(|next| next.text)), range })
    })
}

/// An option's name, and the value that is attached as in `--seed=5`, `-l=mirth` or `-lmirth`.
fn split(word: &str) -> (&str, Option<&str>) {
    match (word.split_once('='), word.split_at_checked(2)) {
        _ if !is_option(word) => (word, None),
        (Some((name, value)), _) => (name, Some(value)),
        (None, Some((name, value))) if name != "--" && !value.is_empty() => (name, Some(value)),
        _ => (word, None),
    }
}

/// Whether `word` looks like an option. A negative number and a lone `-` do not: they are taken as
/// values, and get the error for a wrong one.
pub fn is_option(word: &str) -> bool {
    word.strip_prefix('-').is_some_and(|name| name.starts_with(|c: char| !c.is_ascii_digit()))
}
