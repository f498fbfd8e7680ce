//! A program's options as switches that are each on or off, for a front end with no command line.
//!
//! A switch is written as on the command line, with one value at most: `--prelude`, `--extend=kerm`.

use esorun_common::Diagnostic;
use esorun_common::engine::{Fault, quoted};

use super::Language;
use super::dialect::{Dialect, merthese_module};
use crate::run::limits::Limits;

/// One option, with a switch for each of its values, or one for itself if it takes none.
#[derive(Debug)]
pub struct Switches {
    pub option: &'static str,
    pub summary: &'static str,
    pub names: Vec<String>,
}

/// Where the state of an option is kept.
enum Field<'a> {
    Flag(&'a mut bool),
    Modules(&'a mut Vec<String>),
}

fn fields<'a>(
    dialect: &'a mut Dialect,
    limits: &'a mut Limits,
) -> [(&'static str, &'static str, Field<'a>); 7] {
    use Field::{Flag, Modules};
    [
        ("-e", "run source with no codebox as one eastward row", Flag(&mut dialect.snippet)),
        ("--classic", "behave as the 1993 interpreter does", Flag(&mut dialect.classic)),
        ("--prelude", "load the bundled prelude first", Flag(&mut dialect.prelude)),
        ("--extend", "load modules", Modules(&mut dialect.extend)),
        ("--retract", "then unload modules", Modules(&mut dialect.retract)),
        ("--imdb", "turn the IMDB directives on", Flag(&mut dialect.imdb)),
        ("--strict", "make the first warning an error", Flag(&mut limits.strict)),
    ]
}

/// Those that apply to `language`.
pub fn switches(language: &Language) -> Vec<Switches> {
    let mut modules: Vec<_> = language.operators().iter().map(|operator| operator.effect).collect();
    modules.dedup();
    modules.retain(|name| merthese_module(name).is_ok());

    let mut all = Vec::new();
    for (option, summary, field) in fields(&mut Dialect::default(), &mut Limits::default()) {
        let applies = match option {
            "-e" => language.has_snippets(),
            "--strict" => true,
            _ => language.options().contains(&option),
        };
        let names = match field {
            Field::Flag(_) => vec![option.into()],
            Field::Modules(_) => modules.iter().map(|name| format!("{option}={name}")).collect(),
        };
        all.extend(applies.then_some(Switches { option, summary, names }));
    }
    all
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
    for (_, _, field) in fields(dialect, limits).into_iter().filter(|row| row.0 == wanted) {
        match field {
            Field::Flag(flag) => *flag = true,
            Field::Modules(modules) => modules.push(value.into()),
        }
    }
    Ok(())
}

/// The names of the switches that `dialect` has on.
pub fn switched_on(dialect: &Dialect) -> Vec<String> {
    let mut names = Vec::new();
    for (option, _, field) in fields(&mut dialect.clone(), &mut Limits::default()) {
        match field {
            Field::Flag(flag) => names.extend(flag.then(|| option.into())),
            Field::Modules(modules) => {
                names.extend(modules.iter().map(|name| format!("{option}={name}")));
            }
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
            for &option in language.options() {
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
