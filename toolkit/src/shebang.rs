//! The options on a program's `#!` line.
//!
//! Only those that say how to read the program count, so a file that esorun opens can never set a
//! limit or a path. When the system starts the file as `./script`, though, the whole line becomes
//! the command line. `check` reports whatever would make the two differ.

use std::iter::Peekable;
use std::ops::Range;

use esorun_common::engine::{Fault, quoted, suggest};
use esorun_common::{Diagnostic, Place, Source};

use crate::dialect::merthese_module;
use crate::language::Language;
use crate::message;
use crate::options::Options;

/// Words of the line that are read.
const MAX_WORDS: usize = 100;
const IGNORED_OR_PASSED_ON: &str = "`esorun FILE` ignores it, but `./FILE` passes it on";

/// The options of `esorun run` that do not count here, each with whether it takes a value.
const COMMAND_LINE_ONLY: [(&str, bool); 15] = [
    ("--eval", true),
    ("-e", true),
    ("--input", true),
    ("-I", true),
    ("--stack", false),
    ("--stats", false),
    ("--trace", false),
    ("--strict", false),
    ("--no-jit", false),
    ("--max-steps", true),
    ("--timeout", true),
    ("--max-memory", true),
    ("--max-output", true),
    ("--max-int-bits", true),
    ("--max-source", true),
];

/// An option that takes no value.
struct Flag {
    name: &'static str,
    apply: fn(&mut Options),
}

const FLAGS: [Flag; 3] = [
    Flag { name: "--classic", apply: |options| options.dialect.classic = true },
    Flag { name: "--prelude", apply: |options| options.dialect.prelude = true },
    Flag { name: "--imdb", apply: |options| options.dialect.imdb = true },
];

/// An option that takes a value.
struct Valued {
    names: &'static [&'static str],
    /// How a message refers to it.
    usage: &'static str,
    apply: fn(&mut Options, &str) -> Result<(), BadValue>,
}

/// A value, or an item of a list, that its option does not take.
struct BadValue {
    value: String,
    cause: Option<String>,
}

const VALUED: [Valued; 4] = [
    Valued { names: &["--lang", "-l"], usage: "--lang <NAME>", apply: set_language },
    Valued { names: &["--seed"], usage: "--seed <N>", apply: set_seed },
    Valued {
        names: &["--extend"],
        usage: "--extend <LIST>",
        apply: |options, list| add_modules(&mut options.dialect.extend, list),
    },
    Valued {
        names: &["--retract"],
        usage: "--retract <LIST>",
        apply: |options, list| add_modules(&mut options.dialect.retract, list),
    },
];

/// What a `#!` line asks for, and what is wrong with it.
#[derive(Clone, Debug, Default)]
pub struct Shebang {
    pub options: Options,
    /// Options that do not exist. Every run reports these.
    pub warnings: Vec<Diagnostic>,
    /// What only `./script` heeds.
    differences: Vec<Diagnostic>,
    /// Each option that was applied, by its long name.
    applied: Vec<(&'static str, Place)>,
}

/// A word of the line, without quotes around it.
struct Word<'a> {
    text: &'a str,
    range: Range<usize>,
}

impl Shebang {
    pub fn read(source: &Source) -> Result<Self, Fault> {
        let mut shebang = Self::default();
        let Some(line) = source.shebang() else { return Ok(shebang) };
        let mut words = words(line);
        let launcher: Vec<_> = words
            .by_ref()
            .map(|word| word.text)
            .take_while(|word| !word.contains("esorun"))
            .collect();
        let mut words = words.take(MAX_WORDS).peekable();
        let whole_line = || Place::new(source, 0..line.len());
        if launcher.last().is_some_and(|word| word.ends_with("/env")) && words.peek().is_some() {
            let warning = Diagnostic::warning("`env` takes the rest of the #! line for one name");
            shebang.differences.push(*warning.hint("write `env -S esorun`").at(whole_line()));
        }
        words.next_if(|word| word.text == "run");
        while let Some(word) = words.next() {
            let place = Place::new(source, word.range);
            shebang.take(word.text, place, &mut words).map_err(|fault| fault.at(whole_line()))?;
        }
        Ok(shebang)
    }

    /// All that `check` says about the line, for a program in `language`.
    pub fn findings(self, language: &Language) -> Vec<Diagnostic> {
        let is_foreign = |name| {
            let takes_it = |language: &Language| language.options().contains(&name);
            !takes_it(language) && Language::all().iter().any(takes_it)
        };
        let foreign = self.applied.into_iter().filter(|&(name, _)| is_foreign(name));
        let foreign = foreign.map(|(name, place)| {
            let message = format!("{name} is no option of {}", language.title());
            *Diagnostic::warning(message).hint(IGNORED_OR_PASSED_ON).at(place)
        });
        foreign.chain(self.warnings).chain(self.differences).collect()
    }

    /// Takes one word, and from `rest` its value.
    fn take<'a>(
        &mut self,
        word: &'a str,
        place: Place,
        rest: &mut Peekable<impl Iterator<Item = Word<'a>>>,
    ) -> Result<(), Fault> {
        let (name, attached) = split(word);
        let mut value = || {
            attached.or_else(|| rest.next_if(|next| !is_option(next.text)).map(|next| next.text))
        };
        if let Some(flag) = FLAGS.iter().find(|flag| flag.name == word) {
            (flag.apply)(&mut self.options);
            self.applied.push((flag.name, place));
        } else if let Some(option) = VALUED.iter().find(|option| option.names.contains(&name)) {
            match option.set(&mut self.options, value()) {
                Ok(()) => self.applied.push((option.names[0], place)),
                // `-lang` is more likely a misspelt option than the language `ang`.
                Err(_) if attached.is_some() && !word.contains('=') => self.misspelt(word, place),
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
            self.differences.push(*Diagnostic::warning(message).hint(hint).at(place));
        } else if is_option(word) && word != "--" {
            self.misspelt(word, place);
            value();
        } else if word != "--" {
            let message = format!("{} on the #! line is no option", quoted(word));
            self.differences
                .push(*Diagnostic::warning(message).hint(IGNORED_OR_PASSED_ON).at(place));
        }
        Ok(())
    }

    fn misspelt(&mut self, word: &str, place: Place) {
        let flags = FLAGS.iter().map(|flag| flag.name);
        let valued = VALUED.iter().map(|option| option.names[0]);
        let known = flags.chain(valued).chain(COMMAND_LINE_ONLY.map(|(name, _)| name));
        let name = word.split('=').next().unwrap_or(word);
        let message =
            format!("the #! line has an unknown option {}, which is ignored", quoted(word));
        self.warnings
            .push(*Diagnostic::warning(message).maybe_hint(suggest(name, known)).at(place));
    }
}

impl Valued {
    fn set(&self, options: &mut Options, value: Option<&str>) -> Result<(), Fault> {
        let applied = match value {
            Some(value) => (self.apply)(options, value),
            None => Err(BadValue { value: String::new(), cause: None }),
        };
        applied.map_err(|BadValue { value, cause }| {
            let message = format!("the #! line gives {} for {}", quoted(&value), self.usage);
            Diagnostic::error(message).maybe_hint(cause)
        })
    }
}

fn words(line: &str) -> impl Iterator<Item = Word<'_>> {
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

/// A negative number is a wrong value, not the next option.
fn is_option(word: &str) -> bool {
    word.strip_prefix('-').is_some_and(|name| name.starts_with(|c: char| !c.is_ascii_digit()))
}

fn set_language(options: &mut Options, name: &str) -> Result<(), BadValue> {
    let language =
        Language::named(name).map_err(|fault| BadValue::new(name, message::summary(&fault)))?;
    options.language = Some(language);
    Ok(())
}

fn set_seed(options: &mut Options, digits: &str) -> Result<(), BadValue> {
    let seed = digits.parse::<u64>().map_err(|error| BadValue::new(digits, error.to_string()))?;
    options.seed = Some(seed);
    Ok(())
}

fn add_modules(modules: &mut Vec<String>, list: &str) -> Result<(), BadValue> {
    for name in list.split(',') {
        modules.push(merthese_module(name).map_err(|cause| BadValue::new(name, cause))?);
    }
    Ok(())
}

impl BadValue {
    fn new(value: &str, cause: String) -> Self {
        Self { value: value.into(), cause: Some(cause) }
    }
}
