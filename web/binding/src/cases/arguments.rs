//! The options of a case, which are written as in an `.args` file.

use esorun_toolkit::internal::suite::split_options;
use esorun_toolkit::internal::{DialectOption, Fault, quantity, quoted, turn_on};
use esorun_toolkit::{Diagnostic, Language, Limits, Options};

const WHAT_IS_ALLOWED: &str = "a case may give the dialect, --seed, --strict and limits";

/// One option of a case.
#[derive(Clone, Debug, PartialEq)]
pub struct Argument {
    name: String,
    value: Option<String>,
}

impl Argument {
    /// Those in `text` that concern a program in `language`. A list of modules gives one for each.
    pub fn all_in(text: &str, language: &Language) -> Vec<Self> {
        let mut arguments = Vec::new();
        for option in split_options(text) {
            let line = option.words.join(" ");
            let (name, value) = match line.split_once(['=', ' ']) {
                Some((name, value)) => (name, Some(value)),
                None => (line.as_str(), None),
            };
            let with =
                |value: Option<&str>| Self { name: name.into(), value: value.map(Into::into) };
            match (DialectOption::named(name), value) {
                (Some(option), _) if !option.applies_to(language) => {}
                (Some(_), Some(list)) => arguments.extend(list.split(',').map(Some).map(with)),
                _ => arguments.push(with(value)),
            }
        }
        arguments
    }

    /// As a program's switch would be called: `--prelude`, `--extend=kerm`.
    pub fn as_switch(&self) -> String {
        self.joined_by("=")
    }

    pub fn as_words(&self) -> String {
        self.joined_by(" ")
    }

    fn joined_by(&self, separator: &str) -> String {
        match &self.value {
            Some(value) => format!("{}{separator}{value}", self.name),
            None => self.name.clone(),
        }
    }

    pub fn apply(
        &self,
        language: &Language,
        options: &mut Options,
        limits: &mut Limits,
    ) -> Result<(), Fault> {
        let whole = |text: &str| text.parse::<u64>().map_err(|_| "expected a whole number");
        let value = self.value.as_deref().unwrap_or_default();
        let mut most = limits.clone();
        most.max_int_bits = Some(limits.integer_bits());
        match self.name.as_str() {
            "--lang" | "-l" => options.language = Some(Language::named(value)?),
            "--seed" => options.seed = Some(self.parsed(whole)?),
            "--max-steps" => limits.max_steps = Some(self.parsed(quantity::steps)?),
            "--timeout" => limits.timeout = self.at_most(most.timeout, quantity::seconds)?,
            "--max-memory" => limits.max_memory = self.at_most(most.max_memory, quantity::size)?,
            "--max-output" => limits.max_output = self.at_most(most.max_output, quantity::size)?,
            "--max-source" => limits.max_source = self.at_most(most.max_source, quantity::size)?,
            "--max-int-bits" => limits.max_int_bits = self.at_most(most.max_int_bits, whole)?,
            name if name == "--strict" || DialectOption::named(name).is_some() => {
                turn_on(&self.as_switch(), language, &mut options.dialect, limits)?;
            }
            name => {
                let message = format!("a case cannot have the option {}", quoted(name));
                return Err(Diagnostic::error(message).hint(WHAT_IS_ALLOWED));
            }
        }
        Ok(())
    }

    fn parsed<T>(&self, parse: impl Fn(&str) -> Result<T, &'static str>) -> Result<T, Fault> {
        parse(self.value.as_deref().unwrap_or_default()).map_err(|expected| {
            let option = quoted(&self.as_words());
            Diagnostic::error(format!("the case's option {option} is wrong")).hint(expected)
        })
    }

    /// Its value as a limit. A link may come from anyone, so that can only be lower than the page's.
    fn at_most<T: Ord>(
        &self,
        most: Option<T>,
        parse: impl Fn(&str) -> Result<T, &'static str>,
    ) -> Result<Option<T>, Fault> {
        let wanted = self.parsed(parse)?;
        if most.is_some_and(|most| wanted > most) {
            return Err(Diagnostic::error(format!("a case cannot raise {}", self.name)));
        }
        Ok(Some(wanted))
    }
}
