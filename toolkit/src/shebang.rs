//! The options on a program's `#!` line.
//!
//! Only those that say how to read the program count. Anything else on the line is passed over, so
//! a file can never set a limit or a path.

use std::iter::Peekable;

use esorun_common::engine::{Fault, quoted};
use esorun_common::{Diagnostic, Place, Source};

use crate::dialect::merthese_module;
use crate::language::Language;
use crate::message;
use crate::options::Options;

/// Words of the line that are read.
const MAX_WORDS: usize = 100;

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

/// What the `#!` line of `source` asks for.
pub fn read(source: &Source) -> Result<Options, Fault> {
    let mut options = Options::default();
    let Some(line) = source.shebang() else { return Ok(options) };
    let words = line.split_whitespace().map(|word| word.trim_matches(['"', '\'']));
    let mut words = words.skip_while(|word| !word.contains("esorun")).take(MAX_WORDS).peekable();
    while let Some(word) = words.next() {
        match word {
            "--classic" => options.dialect.classic = true,
            "--prelude" => options.dialect.prelude = true,
            "--imdb" => options.dialect.imdb = true,
            _ => read_valued(word, &mut words, &mut options)
                .map_err(|fault| fault.at(Place::new(source, 0..line.len())))?,
        }
    }
    Ok(options)
}

/// Applies `word` if it is an option that takes a value, as `--seed=5` or with the 5 in `rest`.
fn read_valued<'a>(
    word: &'a str,
    rest: &mut Peekable<impl Iterator<Item = &'a str>>,
    options: &mut Options,
) -> Result<(), Fault> {
    let (name, attached) = match word.split_once('=') {
        Some((name, value)) => (name, Some(value)),
        None => (word, None),
    };
    let Some(option) = VALUED.iter().find(|option| option.names.contains(&name)) else {
        return Ok(());
    };
    let applied = match attached.or_else(|| rest.next_if(|next| !is_option(next))) {
        Some(value) => (option.apply)(options, value),
        None => Err(BadValue { value: String::new(), cause: None }),
    };
    applied.map_err(|BadValue { value, cause }| {
        let message = format!("the #! line gives {} for {}", quoted(&value), option.usage);
        Diagnostic::error(message).maybe_hint(cause)
    })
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
