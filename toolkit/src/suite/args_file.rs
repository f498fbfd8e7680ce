//! The options of one case, as its `.args` file has them.
//!
//! A suite may come from anyone, so that file can neither raise a limit nor name a path.

use esorun_common::engine::{Fault, quoted, suggest};
use esorun_common::{Diagnostic, Place, Source};

use crate::language::Language;
use crate::limits::Limits;
use crate::message;
use crate::options::Options;
use crate::options::arguments::{Arguments, BadValue};
use crate::options::table::{OptionRow, Site};
use crate::options::words::{Word, Written, options, words};

const WHAT_IS_ALLOWED: &str = "it may give the dialect, --seed, --strict and limits, and no path";

/// The default is that of a case with no such file.
#[derive(Clone, Debug, Default)]
pub struct ArgsFile {
    /// What each option says, and where it stands.
    options: Vec<(Arguments, Place)>,
    /// Its words, without the comments.
    pub words: Vec<String>,
}

impl ArgsFile {
    /// The most bytes that it may have.
    pub const MAX_SIZE: usize = 4 << 10;

    /// The file called `name`, which programs in `languages` share. Each option must suit one of them.
    pub fn read(name: &str, bytes: Vec<u8>, languages: &[&Language]) -> Result<Self, Fault> {
        if bytes.len() > Self::MAX_SIZE {
            let message = format!("{name} is larger than {} bytes", Self::MAX_SIZE);
            return Err(Diagnostic::error(message));
        }
        let source = Source::decode(name, bytes)?;
        let words = without_comments(source.text());
        let mut file = Self::default();
        file.words.extend(words.iter().map(|word| word.text.into()));
        for written in options(words.into_iter()) {
            let place = Place::new(&source, written.range.clone());
            let arguments = parse(&written).map_err(|fault| fault.at(place.clone()))?;
            file.options.push((arguments, place));
        }

        let named = file.arguments().language().map(|language| [language]);
        let languages = named.as_ref().map_or(languages, |named| named);
        for (arguments, place) in &file.options {
            arguments.check_apply_to(languages).map_err(|fault| fault.at(place.clone()))?;
        }
        Ok(file)
    }

    /// All that it asks for, whether a suite allows that or not.
    pub fn arguments(&self) -> Arguments {
        self.options.iter().map(|(arguments, _)| arguments.clone()).collect()
    }

    /// The options of the whole suite, `given`, and then those of this file.
    ///
    /// A file cannot raise a limit. With `--timeout 60` in the file, this fails unless `given` allows
    /// as much. With `--timeout 8`, which the default allows, a lower limit in `given` simply holds.
    pub fn after(&self, given: &Arguments) -> Result<Arguments, Fault> {
        if self.options.is_empty() {
            return Ok(given.clone());
        }
        let [given_limits, default_limits] = [given.limits(), Limits::default()].map(in_force);
        let mut all: Vec<_> = given.iter().cloned().collect();
        for (arguments, place) in &self.options {
            for argument in arguments.iter() {
                if !argument.exceeds(&given_limits) {
                    all.push(argument.clone());
                } else if argument.exceeds(&default_limits) {
                    let message = format!("only the command line can raise {}", argument.row.name);
                    return Err(Diagnostic::error(message).at(place.clone()));
                }
            }
        }
        Ok(all.into_iter().collect())
    }
}

/// A word that starts with `#` opens a comment, which goes on to the end of the line.
fn without_comments(text: &str) -> Vec<Word<'_>> {
    let mut kept = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        kept.extend(words(line, start).take_while(|it| !text[it.range.clone()].starts_with('#')));
        start += line.len();
    }
    kept
}

fn parse(written: &Written<'_>) -> Result<Arguments, Fault> {
    let Some(row) = written.row.filter(|row| row.may_stand_at(Site::ArgsFile)) else {
        let name = if written.row.is_some() { written.name() } else { written.word.text };
        let error = format!("an .args file cannot have {}", quoted(name));
        let allowed = OptionRow::at(Site::ArgsFile).map(|row| row.name);
        let hint = suggest(written.name(), allowed).unwrap_or(WHAT_IS_ALLOWED.into());
        return Err(Diagnostic::error(error).hint(hint));
    };
    if row.value_name.is_some() && written.value.is_none() {
        return Err(Diagnostic::error(format!("a value is required for '{}'", row.usage())));
    }
    written.parse(row).map_err(|BadValue { value, cause }| {
        let (usage, cause) = (row.usage(), message::summary(&cause));
        Diagnostic::error(format!("invalid value '{value}' for '{usage}': {cause}"))
    })
}

/// Every limit that holds in a suite that is `given` these.
fn in_force(given: Limits) -> Arguments {
    let mut limits = given.for_batch();
    limits.max_int_bits = Some(given.integer_bits());
    limits.max_source = Some(given.source_bytes() as u64);
    Arguments::giving(&Options::default(), &limits)
}
