//! The table of languages.

use std::ffi::OsStr;
use std::path::Path;
use std::rc::Rc;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use esorun_common::engine::{Fault, suggest};
use esorun_common::{Diagnostic, Machine, Operator, Settings, Source};
use {esorun_maentwrog as maentwrog, esorun_merriment as merriment};
use {esorun_merthese as merthese, esorun_mirth as mirth};

use crate::options::dialect::Dialect;
use crate::system::imports::Folders;

type Load = fn(Source, &Dialect, &Settings) -> Result<Box<dyn Machine>, Fault>;
type Format = fn(&str, &str) -> Result<String, Fault>;

#[derive(Debug)]
pub struct Language {
    /// As `--lang` takes it.
    pub name: &'static str,
    pub title: &'static str,
    pub extensions: &'static [&'static str],
    /// The options of [`Dialect`] that apply to it.
    pub options: &'static [&'static str],
    /// One for each of [`FACTS`].
    pub facts: [&'static str; FACTS.len()],
    pub operators: fn() -> Vec<Operator>,
    pub load: Load,
    pub check: fn(Source, &Dialect, &Settings) -> Vec<Diagnostic>,
    /// Whether source typed at a prompt leaves nothing open.
    pub is_complete: fn(&Source, &Dialect) -> bool,
    /// From a file's name and text to its formatted text.
    pub format: Option<Format>,
}

pub const FACTS: [&str; 5] = ["model", "integers", "input", "control flow", "author"];

pub static LANGUAGES: [Language; 4] = [
    Language {
        name: "merriment",
        title: "Merriment",
        extensions: &["merry"],
        options: &["-I"],
        facts: [
            "a pointer moving through 2D codeboxes; two stacks",
            "unbounded",
            "characters",
            "codeboxes that change their caller's velocity",
            "the author of Merriment.py",
        ],
        operators: merriment::operators,
        load: |source, dialect, settings| merriment::load(source, &dialect.into(), settings),
        check: |source, dialect, settings| merriment::check(source, &dialect.into(), settings),
        is_complete: |source, _| merriment::is_complete(source),
        format: Some(merriment::mend),
    },
    Language {
        name: "maentwrog",
        title: "Maentwrog",
        extensions: &["mw"],
        options: &["--classic", "--prelude"],
        facts: [
            "words on a stack, with variables and a heap",
            "64 bits, wrapping",
            "none",
            "if, repeat and while prefixes; recursion",
            "Chris Pressey",
        ],
        operators: maentwrog::operators,
        load: |source, dialect, settings| maentwrog::load(source, &dialect.into(), settings),
        check: |source, dialect, settings| maentwrog::check(source, &dialect.into(), settings),
        is_complete: |source, dialect| maentwrog::is_complete(source, &dialect.into()),
        format: None,
    },
    Language {
        name: "merthese",
        title: "Merthese",
        extensions: &["merth"],
        options: &["--extend", "--retract", "--imdb"],
        facts: [
            "letters that print; one accumulator",
            "64 bits, wrapping",
            "characters, with nikky",
            "skip and repeat; no branch",
            "the Cemetech community",
        ],
        operators: merthese::operators,
        load: |source, dialect, settings| merthese::load(source, &dialect.into(), settings),
        check: |source, dialect, settings| merthese::check(source, &dialect.into(), settings),
        is_complete: |source, _| merthese::is_complete(source),
        format: None,
    },
    Language {
        name: "mirth",
        title: "Mirth",
        extensions: &["mrth", "mirth"],
        options: &["--prelude"],
        facts: [
            "characters on a stack; quotes are lists and code",
            "64 bits, wrapping",
            "characters",
            "running quotes; recursion",
            "Eric Bavier",
        ],
        operators: mirth::operators,
        load: |source, dialect, settings| mirth::load(source, &dialect.into(), settings),
        check: |source, _, settings| mirth::check(source, settings),
        is_complete: |source, _| mirth::is_complete(source),
        format: None,
    },
];

impl From<&Dialect> for merriment::Options {
    fn from(dialect: &Dialect) -> Self {
        let mut options = Self::default();
        options.imports =
            (!dialect.bundled).then(|| Rc::new(Folders(dialect.include.clone())) as _);
        options.snippet = dialect.typed;
        options
    }
}

impl From<&Dialect> for maentwrog::Options {
    fn from(dialect: &Dialect) -> Self {
        let mut options = Self::default();
        (options.classic, options.prelude) = (dialect.classic, dialect.prelude);
        options
    }
}

impl From<&Dialect> for merthese::Options {
    fn from(dialect: &Dialect) -> Self {
        let mut options = Self::default();
        (options.extend, options.retract) = (dialect.extend.clone(), dialect.retract.clone());
        options.imdb = dialect.imdb;
        options
    }
}

impl From<&Dialect> for mirth::Options {
    fn from(dialect: &Dialect) -> Self {
        let mut options = Self::default();
        options.prelude = dialect.prelude;
        options
    }
}

/// Parses a name for `--extend` or `--retract`.
pub fn module(name: &str) -> Result<String, String> {
    let mut options = merthese::Options::default();
    options.extend = vec![name.trim().into()];
    match options.validate() {
        Ok(()) => Ok(name.trim().into()),
        Err(fault) => Err(crate::show::message::summary(&fault)),
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Language {
    fn named(name: String) -> Result<&'static Self, String> {
        LANGUAGES.iter().find(|language| language.name.eq_ignore_ascii_case(&name)).ok_or_else(
            || {
                let names = LANGUAGES.each_ref().map(|language| language.name);
                let hint = suggest(&name, names);
                let hint =
                    hint.unwrap_or_else(|| format!("the languages are {}", names.join(", ")));
                format!("there is no such language; {hint}")
            },
        )
    }

    /// The language that a file's extension names.
    pub fn of(path: &Path) -> Option<&'static Self> {
        let extension = path.extension()?;
        let is_it = |known: &&str| extension.eq_ignore_ascii_case(known);
        LANGUAGES.iter().find(|language| language.extensions.iter().any(is_it))
    }
}

/// Parses a language's name, and offers the names to `--help` and to completion scripts.
#[derive(Clone, Debug)]
pub struct Name;

impl TypedValueParser for Name {
    type Value = &'static Language;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Self::Value, clap::Error> {
        StringValueParser::new().try_map(Language::named).parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(LANGUAGES.iter().map(|language| language.name.into())))
    }
}
