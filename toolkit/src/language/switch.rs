//! A program's options as switches that are each on or off, for a front end with no command line.
//!
//! A switch is written as on the command line, with one value at most: `--prelude`, `--extend=kerm`.

use esorun_common::Diagnostic;
use esorun_common::engine::{Fault, quoted};

use super::Language;
use super::dialect::{Dialect, merthese_module};
use super::option_table::DialectOption;
use crate::run::limits::Limits;

// These two are switches as well, though they are not in the table of dialect options.
const SNIPPET: &str = "-e";
const STRICT: &str = "--strict";

/// One option, with a switch for each of its values, or one for itself if it takes none.
#[derive(Debug)]
pub struct Switches {
    pub option: &'static str,
    pub summary: &'static str,
    pub names: Vec<String>,
}

impl Switches {
    fn single(option: &'static str, summary: &'static str) -> Self {
        Self { option, summary, names: vec![option.into()] }
    }
}

/// Those that apply to `language`.
pub fn switches(language: &Language) -> Vec<Switches> {
    // In Merthese's table of operators, the column for the effect names each one's module.
    let mut modules: Vec<_> = language.operators().iter().map(|operator| operator.effect).collect();
    modules.dedup();
    let modules: Vec<_> = modules.into_iter().flat_map(merthese_module).collect();

    let mut all = Vec::new();
    if language.has_snippets() {
        all.push(Switches::single(SNIPPET, "run source with no codebox as one eastward row"));
    }
    for option in DialectOption::all().iter().filter(|option| option.applies_to(language)) {
        let names = switch_names(option, &modules);
        all.push(Switches { option: option.name, summary: option.label, names });
    }
    all.push(Switches::single(STRICT, "make the first warning an error"));
    all
}

fn switch_names(option: &DialectOption, modules: &[String]) -> Vec<String> {
    match option.takes_modules() {
        true => modules.iter().map(|module| format!("{}={module}", option.name)).collect(),
        false => vec![option.name.into()],
    }
}

/// Turns on the switch called `name`, which must be one of `language`.
pub fn turn_on(
    name: &str,
    language: &Language,
    dialect: &mut Dialect,
    limits: &mut Limits,
) -> Result<(), Fault> {
    let known: Vec<_> = switches(language).into_iter().flat_map(|group| group.names).collect();
    if !known.iter().any(|known| known == name) {
        let message = format!("{} is no option of {}", quoted(name), language.title());
        return Err(Diagnostic::error(message).hint(format!("it has {}", known.join(" "))));
    }
    let (wanted, value) = name.split_once('=').unwrap_or((name, ""));
    dialect.snippet |= wanted == SNIPPET;
    limits.strict |= wanted == STRICT;
    if let Some(option) = DialectOption::named(wanted) {
        option.set(dialect, &[value.into()]);
    }
    Ok(())
}

/// The names of the switches that `dialect` has on.
pub fn switched_on(dialect: &Dialect) -> Vec<String> {
    let mut names = Vec::from_iter(dialect.snippet.then(|| SNIPPET.into()));
    for option in DialectOption::all() {
        if let Some(modules) = option.get(dialect) {
            names.extend(switch_names(option, &modules));
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_switch_sets_itself_alone_and_every_option_but_a_folder_has_one() {
        for language in Language::all() {
            let groups = switches(language);
            for name in groups.iter().flat_map(|group| group.names.clone()) {
                let (mut dialect, mut limits) = Default::default();
                turn_on(&name, language, &mut dialect, &mut limits).unwrap();
                let strict = limits.strict.then(|| "--strict".to_string());
                assert_eq!([switched_on(&dialect), Vec::from_iter(strict)].concat(), [name]);
            }
            for option in language.options() {
                assert_eq!(groups.iter().any(|group| group.option == option), option != "-I");
            }
        }
    }

    #[test]
    fn a_foreign_switch_is_refused() {
        let mirth = Language::named("mirth").unwrap();
        let fault = turn_on("--imdb", mirth, &mut Dialect::default(), &mut Limits::default());
        let summary = crate::text::message::summary(&fault.unwrap_err());
        assert_eq!(summary, "`--imdb` is no option of Mirth; it has --prelude --strict");
    }
}
