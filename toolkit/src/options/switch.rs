//! A program's options as switches that are each on or off, for a front end with no command line.
//!
//! A switch is written as on the command line, with one value at most: `--prelude`, `--extend=kerm`.

use esorun_common::Diagnostic;
use esorun_common::engine::{Fault, quoted};

use super::arguments::{Argument, Arguments};
use super::table::{OptionRow, Site};
use crate::language::Language;

/// The switches that apply to `language`. An option has one for each of its values, or one for itself
/// if it is a flag.
pub fn switches(language: &Language) -> Arguments {
    // In Merthese's table of operators, the column for the effect names each one's module.
    let mut modules: Vec<_> = language.operators().iter().map(|operator| operator.effect).collect();
    modules.dedup();
    let mut all = Vec::new();
    for row in OptionRow::at(Site::Link).filter(|row| row.applies_to(language)) {
        let values = if row.value_name.is_some() { &modules[..] } else { &[""] };
        all.extend(values.iter().flat_map(|value| row.parse(value.as_ref())));
    }
    all.into_iter().collect()
}

/// The switches that have these `names`. Each must be one of `language`.
pub fn switches_named(names: &[String], language: &Language) -> Result<Arguments, Fault> {
    let known = switches(language);
    let named = |name: &String| {
        known.iter().find(|switch| switch.as_switch() == *name).cloned().ok_or_else(|| {
            let known: Vec<_> = known.iter().map(Argument::as_switch).collect();
            Diagnostic::error(format!("{} is no option of {}", quoted(name), language.title()))
                .hint(format!("it has {}", known.join(" ")))
        })
    };
    names.iter().map(named).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_switch_sets_itself_alone_and_every_option_but_a_folder_has_one() {
        for language in Language::all() {
            let all = switches(language);
            for switch in all.iter() {
                let named = switches_named(&[switch.as_switch()], language).unwrap();
                assert_eq!(named.iter().collect::<Vec<_>>(), [switch]);
                assert_eq!(Arguments::giving(&named.options(), &named.limits()), named);
            }
            for option in crate::options::table::specific_options(language) {
                assert_eq!(all.iter().any(|switch| switch.row.name == option), option != "-I");
            }
        }
    }

    #[test]
    fn a_foreign_switch_is_refused() {
        let fault = switches_named(&["--imdb".into()], Language::named("mirth").unwrap());
        let summary = crate::message::summary(&fault.unwrap_err());
        assert_eq!(summary, "`--imdb` is no option of Mirth; it has --prelude --strict");
    }
}
