//! The options on a program's `#!` line.
//!
//! Only those that say how to read the program count, so a file that esorun opens can never set a
//! limit or a path. When the system starts the file as `./script`, though, the whole line becomes
//! the command line. `check` reports whatever would make the two differ.

mod table;

use std::iter::Peekable;
use std::ops::Range;

use esorun_common::engine::{Change, Fault, quoted};
use esorun_common::{Diagnostic, Place, Source};

use self::table::{COMMAND_LINE_ONLY, Valued, flag_named};
use super::options::Options;
use crate::language::Language;

/// The most words of the line that are read.
const MAX_WORDS: usize = 100;
const IGNORED_OR_PASSED_ON: &str = "`esorun FILE` ignores it, but `./FILE` passes it on";

/// What a `#!` line asks for, and what is wrong with it.
#[derive(Clone, Debug, Default)]
pub struct Shebang {
    pub options: Options,
    /// Options that do not exist. Every run reports these.
    pub warnings: Vec<Diagnostic>,
    /// Warnings about options that take effect only when the file is started as `./script`.
    differences: Vec<Diagnostic>,
    /// Each option that was applied, by its long name. Making a [`Place`] reads the whole source, so
    /// that waits until there is something to report.
    applied: Vec<(&'static str, Range<usize>)>,
}

/// A word of a line of options, without quotes around it.
pub struct Word<'a> {
    pub text: &'a str,
    pub range: Range<usize>,
}

impl Shebang {
    pub fn read(source: &Source) -> Result<Self, Fault> {
        let mut shebang = Self::default();
        let Some(line) = source.shebang() else { return Ok(shebang) };
        let mut words = words(line);
        let env = bare_env(&mut words);
        let mut words = words.take(MAX_WORDS).peekable();
        let whole_line = || Place::new(source, 0..line.len());
        if env.is_some() && words.peek().is_some() {
            let warning = Diagnostic::warning("`env` takes the rest of the #! line for one name");
            shebang.differences.push(*warning.hint("write `env -S esorun`").at(whole_line()));
        }
        words.next_if(|word| word.text == "run");
        while let Some(word) = words.next() {
            shebang.take(source, word, &mut words).map_err(|fault| fault.at(whole_line()))?;
        }
        Ok(shebang)
    }

    /// All that `check` says about the line, for a program in `language`.
    pub fn findings(self, source: &Source, language: &Language) -> Vec<Diagnostic> {
        let is_foreign = |name| {
            let takes_it = |language: &Language| language.options().contains(&name);
            !takes_it(language) && Language::all().iter().any(takes_it)
        };
        let foreign = self.applied.into_iter().filter(|(name, _)| is_foreign(*name));
        let foreign = foreign.map(|(name, range)| {
            let message = format!("{name} is no option of {}", language.title());
            *Diagnostic::warning(message).hint(IGNORED_OR_PASSED_ON).at(Place::new(source, range))
        });
        foreign.chain(self.warnings).chain(self.differences).collect()
    }

    /// Takes one word, and from `rest` its value.
    fn take<'a>(
        &mut self,
        source: &Source,
        Word { text: word, range }: Word<'a>,
        rest: &mut Peekable<impl Iterator<Item = Word<'a>>>,
    ) -> Result<(), Fault> {
        let place = || Place::new(source, range.clone());
        let (name, attached) = split(word);
        let mut value = || {
            attached.or_else(|| rest.next_if(|next| !is_option(next.text)).map(|next| next.text))
        };
        if let Some(flag) = flag_named(word) {
            flag.set(&mut self.options.dialect, &[]);
            self.applied.push((flag.name, range));
        } else if let Some(option) = Valued::named(name) {
            match option.set(&mut self.options, value()) {
                Ok(()) => self.applied.push((option.name(), range)),
                // `-lang` is more likely a misspelt option than the language `ang`.
                Err(_) if attached.is_some() && !word.contains('=') => self.misspelt(word, place()),
                Err(fault) => return Err(fault),
            }
        } else if let Some(&(_, takes_value)) =
            COMMAND_LINE_ONLY.iter().find(|&&(known, _)| known == name)
        {
            if takes_value {
                value();
            }
            let message =
                format!("{name} on the #! line counts only when the file is run as `./FILE`");
            let hint = "`esorun FILE` ignores it; give it on the command line";
            self.differences.push(*Diagnostic::warning(message).hint(hint).at(place()));
        } else if is_option(word) && word != "--" {
            self.misspelt(word, place());
            value();
        } else if word != "--" {
            let message = format!("{} on the #! line is no option", quoted(word));
            self.differences
                .push(*Diagnostic::warning(message).hint(IGNORED_OR_PASSED_ON).at(place()));
        }
        Ok(())
    }

    fn misspelt(&mut self, word: &str, place: Place) {
        let known = table::names().chain(COMMAND_LINE_ONLY.map(|(name, _)| name));
        let name = word.split('=').next().unwrap_or(word);
        let message =
            format!("the #! line has an unknown option {}, which is ignored", quoted(word));
        self.warnings.push(*Diagnostic::warning(message).suggesting(name, known).at(place));
    }
}

/// The changes that put `option` on the `#!` line of `source`, which may have none yet.
pub fn adding(source: &Source, option: &str) -> Vec<Change> {
    let Some(line) = source.shebang() else {
        return vec![Change::insertion(0, format!("#!/usr/bin/env -S esorun {option}\n"))];
    };
    let env = bare_env(&mut words(line));
    let splitting = env.map(|env| Change::insertion(env.range.end, " -S"));
    let appending = Change::insertion(line.trim_end().len(), format!(" {option}"));
    splitting.into_iter().chain([appending]).collect()
}

/// Skips the words up to and including esorun's own name. Returns the word before that name, if it
/// is `env`. Without `-S`, `env` takes esorun's options for part of its name, and fails.
fn bare_env<'a>(words: &mut impl Iterator<Item = Word<'a>>) -> Option<Word<'a>> {
    let launcher = words.take_while(|word| !word.text.contains("esorun")).last();
    launcher.filter(|word| word.text.ends_with("/env"))
}

pub fn words(line: &str) -> impl Iterator<Item = Word<'_>> {
    let mut end = 0;
    line.split_inclusive(char::is_whitespace).filter_map(move |piece| {
        let start = end;
        end += piece.len();
        let word = piece.trim_end();
        let text = word.trim_matches(['"', '\'']);
        (!word.is_empty()).then_some(Word { text, range: start..start + word.len() })
    })
}

/// An option's name, and the value that is attached as in `--seed=5`, `-l=mirth` or `-lmirth`.
fn split(word: &str) -> (&str, Option<&str>) {
    match (word.split_once('='), word.split_at_checked(2)) {
        (Some((name, value)), _) => (name, Some(value)),
        (None, Some((name, value))) if name != "--" && !value.is_empty() => (name, Some(value)),
        _ => (word, None),
    }
}

/// Whether `word` starts the next option, on a `#!` line or in an `.args` file. A negative number and
/// a lone `-` do not: they are taken as values, and get the error for a wrong one.
pub fn is_option(word: &str) -> bool {
    word.strip_prefix('-').is_some_and(|name| name.starts_with(|c: char| !c.is_ascii_digit()))
}
