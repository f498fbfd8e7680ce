//! A program as a file that needs no options to run alike, as far as a `#!` line allows that.

use esorun_common::Source;
use esorun_common::engine::Change;

use super::{Program, shebang};
use crate::limits::Limits;
use crate::options::Options;
use crate::options::arguments::{Argument, Arguments};
use crate::options::table::{OptionRow, Site};

#[derive(Debug)]
pub struct Standalone {
    /// The text of the file.
    pub text: String,
    /// The options that its `#!` line has gained.
    pub added: Arguments,
    /// The options that a command line must still give.
    pub missing: Arguments,
}

impl Standalone {
    /// The file for `program`, under the name of its source.
    pub fn new(program: &Program) -> Self {
        let source = program.source();
        let wanted = in_force(program);
        let lacking = lacking_in(&in_force_alone(source.clone()), &wanted);
        let added = lacking.only(fits_the_line);
        let mut text = source.text().to_owned();
        if !added.is_empty() {
            Change::apply_all(&shebang::adding(source, &added.line()), &mut text);
        }
        // Adding to a line may not do, since its lists add up. A list of the host's replaces them.
        match in_force_alone(Source::new(source.name(), &text)) == wanted.only(fits_the_line) {
            true => Self { text, added, missing: lacking.only(|row| !fits_the_line(row)) },
            false => {
                Self { text: source.text().into(), added: Arguments::default(), missing: lacking }
            }
        }
    }
}

fn fits_the_line(row: &OptionRow) -> bool {
    row.may_stand_at(Site::Shebang)
}

/// The language of `program`, and every option that makes a difference to it.
fn in_force(program: &Program) -> Arguments {
    let mut options = program.options.clone();
    options.language = Some(program.language);
    options.dialect.snippet &= program.language.is_snippet(&program.source);
    Arguments::giving(&options, &Limits::default()).only(|row| row.applies_to(program.language))
}

/// The same for `source` when it is run with no options.
fn in_force_alone(source: Source) -> Arguments {
    Program::new(source, &Options::default()).map(|it| in_force(&it)).unwrap_or_default()
}

/// The options among `wanted` for which `own` has other values.
fn lacking_in(own: &Arguments, wanted: &Arguments) -> Arguments {
    wanted.only(|row| {
        let values = |all: &Arguments| -> Vec<Argument> {
            all.iter().filter(|argument| argument.row == row).cloned().collect()
        };
        values(own) != values(wanted)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::Language;
    use crate::options::switch::switches_named;

    /// The text of the file, and the options that are still missing.
    fn saved(name: &str, language: &str, switches: &[&str], text: &str) -> (String, Vec<String>) {
        let language = Language::named(language).unwrap();
        let switches: Vec<_> = switches.iter().map(|&switch| switch.into()).collect();
        let mut options = switches_named(&switches, language).unwrap().options();
        options.language = Some(language);
        let file = Standalone::new(&Program::new(Source::new(name, text), &options).unwrap());
        (file.text, file.missing.iter().map(Argument::as_switch).collect())
    }

    #[test]
    fn the_line_gains_what_the_name_and_the_text_do_not_say() {
        let line = |options: &str| format!("#!/usr/bin/env -S esorun {options}\n1");
        assert_eq!(saved("a.mw", "mw", &[], "1"), ("1".into(), vec![]));
        assert_eq!(saved("a.mw", "mw", &["--prelude"], "1"), (line("--prelude"), vec![]));
        assert_eq!(saved("a.mw", "mirth", &[], "1"), (line("--lang mirth"), vec![]));
        assert_eq!(saved("a", "mirth", &[], "1"), (line("--lang mirth"), vec![]));
        let classic = line("--classic");
        assert_eq!(saved("a.mw", "mw", &["--classic"], &classic), (classic.clone(), vec![]));
        assert_eq!(saved("a.mw", "mw", &["--prelude"], &classic).0, line("--classic --prelude"));
    }

    #[test]
    fn what_no_line_can_say_is_missing() {
        assert_eq!(saved("a.merry", "merry", &["-e"], "1np"), ("1np".into(), vec!["-e".into()]));
        for text in ["#!esorun --extend tev\ne", "#!esorun --retract kerm\nk"] {
            let replaced = saved("a.merth", "merth", &["--extend=kerm"], text);
            assert_eq!(replaced, (text.into(), vec!["--extend=kerm".into()]));
        }
    }
}
