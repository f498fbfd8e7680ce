//! The options on a program's `#!` line.
//!
//! Only those that say how to read the program count, so a file that esorun opens can never set a
//! limit or a path. When the system starts the file as `./script`, though, the whole line becomes
//! the command line. `check` reports whatever would make the two differ.

use std::ops::Range;

use esorun_common::engine::{Change, Fault, quoted};
use esorun_common::{Diagnostic, Place, Source};

use crate::language::Language;
use crate::message;
use crate::options::arguments::{Arguments, BadValue};
use crate::options::table::{OptionRow, Site};
use crate::options::words::{Word, Written, is_option, options, words};

/// The most words of the line that are read.
const MAX_WORDS: usize = 100;
const IGNORED_OR_PASSED_ON: &str = "`esorun FILE` ignores it, but `./FILE` passes it on";

/// What a `#!` line asks for, and what is wrong with it.
#[derive(Clone, Debug, Default)]
pub struct Shebang {
    /// Options that do not exist. Every run reports these.
    pub warnings: Vec<Diagnostic>,
    /// Warnings about options that take effect only when the file is started as `./script`.
    differences: Vec<Diagnostic>,
    /// What each option that counts says, and where it stands. Making a [`Place`] reads the whole
    /// source, so that waits until there is something to report.
    applied: Vec<(Arguments, Range<usize>)>,
}

impl Shebang {
    pub fn read(source: &Source) -> Result<Self, Fault> {
        let mut shebang = Self::default();
        let Some(line) = source.shebang() else { return Ok(shebang) };
        let mut words = words(line, 0);
        let env = bare_env(&mut words);
        let mut words = words.take(MAX_WORDS).peekable();
        let whole_line = || Place::new(source, 0..line.len());
        if env.is_some() && words.peek().is_some() {
            let warning = Diagnostic::warning("`env` takes the rest of the #! line for one name");
            shebang.differences.push(*warning.hint("write `env -S esorun`").at(whole_line()));
        }
        words.next_if(|word| word.text == "run");
        for written in options(words.filter(|word| word.text != "--")) {
            shebang.take(source, &written).map_err(|fault| fault.at(whole_line()))?;
        }
        Ok(shebang)
    }

    /// The options that count.
    pub fn arguments(&self) -> Arguments {
        self.applied.iter().map(|(arguments, _)| arguments.clone()).collect()
    }

    /// All that `check` says about the line, for a program in `language`.
    pub fn findings(self, source: &Source, language: &Language) -> Vec<Diagnostic> {
        let foreign = self.applied.into_iter().filter_map(|(arguments, range)| {
            let foreign = arguments.iter().find(|argument| !argument.row.applies_to(language))?;
            let message = format!("{} is no option of {}", foreign.row.name, language.title());
            let warning = Diagnostic::warning(message).hint(IGNORED_OR_PASSED_ON);
            Some(*warning.at(Place::new(source, range)))
        });
        foreign.chain(self.warnings).chain(self.differences).collect()
    }

    fn take(&mut self, source: &Source, written: &Written<'_>) -> Result<(), Fault> {
        let Word { text: word, range } = &written.word;
        let place = || Place::new(source, range.clone());
        match written.row {
            Some(row) if row.may_stand_at(Site::Shebang) => match written.parse(row) {
                Ok(arguments) => self.applied.push((arguments, range.clone())),
                // `-lang` is more likely a misspelt option than the language `ang`.
                Err(_) if written.is_run_together() => self.misspelt(written, place()),
                Err(bad) => return Err(refusal(row, bad)),
            },
            Some(_) => {
                let name = if written.is_run_together() { &word[..2] } else { written.name() };
                let message =
                    format!("{name} on the #! line counts only when the file is run as `./FILE`");
                let hint = "`esorun FILE` ignores it; give it on the command line";
                self.differences.push(*Diagnostic::warning(message).hint(hint).at(place()));
            }
            None if is_option(word) => self.misspelt(written, place()),
            None => {
                let message = format!("{} on the #! line is no option", quoted(word));
                let warning = Diagnostic::warning(message).hint(IGNORED_OR_PASSED_ON);
                self.differences.push(*warning.at(place()));
            }
        }
        Ok(())
    }

    fn misspelt(&mut self, written: &Written<'_>, place: Place) {
        let known = OptionRow::at(Site::CommandLine).map(|row| row.name);
        let word = quoted(written.word.text);
        let message = format!("the #! line has an unknown option {word}, which is ignored");
        let warning = Diagnostic::warning(message).suggesting(written.name(), known);
        self.warnings.push(*warning.at(place));
    }
}

fn refusal(row: &OptionRow, BadValue { value, cause }: BadValue) -> Fault {
    let message = format!("the #! line gives {} for {}", quoted(&value), row.usage());
    let mut error = Diagnostic::error(message).hint(message::summary(&cause));
    error.fix = cause.fix;
    error
}

/// The changes that put `option` on the `#!` line of `source`, which may have none yet.
pub fn adding(source: &Source, option: &str) -> Vec<Change> {
    let Some(line) = source.shebang() else {
        return vec![Change::insertion(0, format!("#!/usr/bin/env -S esorun {option}\n"))];
    };
    let env = bare_env(&mut words(line, 0));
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
