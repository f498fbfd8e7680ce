//! The options that a `#!` line may have.

use esorun_common::Diagnostic;
use esorun_common::engine::{Fault, quoted};

use crate::language::Language;
use crate::language::dialect::check_merthese_module;
use crate::language::option_table::DialectOption;
use crate::program::options::Options;
use crate::text::message;

/// The options of `esorun run` that do not count here, each with whether it takes a value.
pub const COMMAND_LINE_ONLY: [(&str, bool); 16] = [
    ("--eval", true),
    ("-e", true),
    ("--input", true),
    ("-I", true),
    ("--stack", false),
    ("--stats", false),
    ("--trace", false),
    ("--trace-own", false),
    ("--strict", false),
    ("--no-jit", false),
    ("--max-steps", true),
    ("--timeout", true),
    ("--max-memory", true),
    ("--max-output", true),
    ("--max-int-bits", true),
    ("--max-source", true),
];

/// The option called `name`, if it is one that takes no value.
pub fn flag_named(name: &str) -> Option<&'static DialectOption> {
    DialectOption::named(name).filter(|option| !option.takes_modules())
}

/// The long name of every option that counts here.
pub fn names() -> impl Iterator<Item = &'static str> {
    let dialect = DialectOption::all().iter().map(|option| option.name);
    dialect.chain([Valued::Language, Valued::Seed].map(Valued::name))
}

/// An option that takes a value.
#[derive(Clone, Copy)]
pub enum Valued {
    Language,
    Seed,
    Modules(&'static DialectOption),
}

/// A value, or an item of a list, that its option does not take.
struct BadValue {
    value: String,
    cause: Option<Fault>,
}

impl Valued {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "--lang" | "-l" => Some(Self::Language),
            "--seed" => Some(Self::Seed),
            _ => DialectOption::named(name).filter(|it| it.takes_modules()).map(Self::Modules),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Language => "--lang",
            Self::Seed => "--seed",
            Self::Modules(option) => option.name,
        }
    }

    /// How a message refers to it.
    fn usage(self) -> String {
        let value = match self {
            Self::Language => "NAME",
            Self::Seed => "N",
            Self::Modules(_) => "LIST",
        };
        format!("{} <{value}>", self.name())
    }

    pub fn set(self, options: &mut Options, value: Option<&str>) -> Result<(), Fault> {
        let applied = match (self, value) {
            (Self::Language, Some(name)) => set_language(options, name),
            (Self::Seed, Some(digits)) => set_seed(options, digits),
            (Self::Modules(option), Some(list)) => add_modules(options, option, list),
            (_, None) => Err(BadValue { value: String::new(), cause: None }),
        };
        applied.map_err(|BadValue { value, cause }| {
            let message = format!("the #! line gives {} for {}", quoted(&value), self.usage());
            let mut error = Diagnostic::error(message);
            if let Some(cause) = cause {
                error.hint = Some(message::summary(&cause));
                error.fix = cause.fix;
            }
            error
        })
    }
}

fn set_language(options: &mut Options, name: &str) -> Result<(), BadValue> {
    let language = Language::named(name).map_err(|fault| BadValue::new(name, fault))?;
    options.language = Some(language);
    Ok(())
}

fn set_seed(options: &mut Options, digits: &str) -> Result<(), BadValue> {
    let seed = digits.parse::<u64>().map_err(|error| Diagnostic::error(error.to_string()));
    options.seed = Some(seed.map_err(|fault| BadValue::new(digits, fault))?);
    Ok(())
}

fn add_modules(options: &mut Options, option: &DialectOption, list: &str) -> Result<(), BadValue> {
    for name in list.split(',') {
        check_merthese_module(name).map_err(|fault| BadValue::new(name, fault))?;
        option.set(&mut options.dialect, &[name.into()]);
    }
    Ok(())
}

impl BadValue {
    fn new(value: &str, cause: Fault) -> Self {
        Self { value: value.into(), cause: Some(cause) }
    }
}
