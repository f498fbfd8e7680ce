//! The options that a `#!` line may have.

use esorun_common::Diagnostic;
use esorun_common::engine::{Fault, quoted};

use crate::language::Language;
use crate::language::dialect::check_merthese_module;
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

/// An option that takes no value.
pub struct Flag {
    pub name: &'static str,
    pub apply: fn(&mut Options),
}

pub const FLAGS: [Flag; 3] = [
    Flag { name: "--classic", apply: |options| options.dialect.classic = true },
    Flag { name: "--prelude", apply: |options| options.dialect.prelude = true },
    Flag { name: "--imdb", apply: |options| options.dialect.imdb = true },
];

/// An option that takes a value.
pub struct Valued {
    pub names: &'static [&'static str],
    /// How a message refers to it.
    usage: &'static str,
    apply: fn(&mut Options, &str) -> Result<(), BadValue>,
}

/// A value, or an item of a list, that its option does not take.
struct BadValue {
    value: String,
    cause: Option<Fault>,
}

pub const VALUED: [Valued; 4] = [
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

impl Valued {
    pub fn set(&self, options: &mut Options, value: Option<&str>) -> Result<(), Fault> {
        let applied = match value {
            Some(value) => (self.apply)(options, value),
            None => Err(BadValue { value: String::new(), cause: None }),
        };
        applied.map_err(|BadValue { value, cause }| {
            let message = format!("the #! line gives {} for {}", quoted(&value), self.usage);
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

fn add_modules(modules: &mut Vec<String>, list: &str) -> Result<(), BadValue> {
    for name in list.split(',') {
        check_merthese_module(name).map_err(|fault| BadValue::new(name, fault))?;
        modules.push(name.into());
    }
    Ok(())
}

impl BadValue {
    fn new(value: &str, cause: Fault) -> Self {
        Self { value: value.into(), cause: Some(cause) }
    }
}
