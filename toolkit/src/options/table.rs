//! The table of options.
//!
//! The command line and its help, `#!` lines, `.args` files and the playground's links all read it.

use std::time::Duration;

use esorun_common::Limit;

use super::Options;
use super::quantity::Unit;
use crate::language::Language;
use crate::limits::Limits;
use crate::text::listed;

/// One option.
#[derive(Debug)]
pub struct OptionRow {
    /// As it is written on the command line.
    pub name: &'static str,
    /// Its other name, such as `-l`.
    pub short: Option<&'static str>,
    /// What the help calls its value. A flag has no value.
    pub value_name: Option<&'static str>,
    /// Its line in `--help`.
    pub help: &'static str,
    /// What the playground writes beside its switches.
    pub label: &'static str,
    /// Where it may stand.
    sites: &'static [Site],
    /// The names of the languages that have it. If there are none, all languages have it.
    languages: &'static [&'static str],
    pub group: Group,
    pub(super) field: Field,
}

/// A place where options are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    CommandLine,
    Shebang,
    ArgsFile,
    /// The switches of a program in the playground, which its links hold.
    Link,
}

/// What an option is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// How a program is read.
    Dialect,
    /// How a program is run, apart from its limits.
    Run,
    Limit(Limit),
    /// What only `esorun run` does. That subcommand declares these options and carries them out.
    /// They have rows so that a `#!` line can tell them from misspellings.
    RunCommand,
}

/// All that options can set.
#[derive(Clone, Debug, Default)]
pub(super) struct Choices {
    pub options: Options,
    pub limits: Limits,
}

/// What an option sets.
#[derive(Debug)]
pub(super) enum Field {
    Language,
    /// The folders to import from.
    Folders,
    Flag(fn(&mut Choices) -> &mut bool),
    /// A list of Merthese modules.
    Modules(fn(&mut Choices) -> &mut Vec<String>),
    Number(Unit, fn(&mut Choices) -> &mut Option<u64>),
    Seconds(fn(&mut Choices) -> &mut Option<Duration>),
    Nothing,
}

// A file may come from anyone. So no file can name a path, and a program cannot set its own limits.
const ANYWHERE: &[Site] = &[Site::CommandLine, Site::Shebang, Site::ArgsFile, Site::Link];
const NOT_IN_LINKS: &[Site] = &[Site::CommandLine, Site::Shebang, Site::ArgsFile];
const FOR_A_CASE: &[Site] = &[Site::CommandLine, Site::ArgsFile];

/// What a row has unless it says otherwise.
const ROW: OptionRow = OptionRow {
    name: "",
    short: None,
    value_name: None,
    help: "",
    label: "",
    sites: &[Site::CommandLine],
    languages: &[],
    group: Group::Dialect,
    field: Field::Nothing,
};

static OPTIONS: &[OptionRow] = &[
    OptionRow {
        name: "--lang",
        short: Some("-l"),
        value_name: Some("NAME"),
        help: "The language, or its extension",
        sites: NOT_IN_LINKS,
        field: Field::Language,
        ..ROW
    },
    OptionRow {
        name: "--seed",
        value_name: Some("N"),
        help: "Make randomness repeatable",
        sites: NOT_IN_LINKS,
        field: Field::Number(Unit::Plain, |chosen| &mut chosen.options.seed),
        ..ROW
    },
    OptionRow {
        name: "-I",
        value_name: Some("DIR"),
        help: "Also look for imports in this folder",
        languages: &["merriment"],
        field: Field::Folders,
        ..ROW
    },
    OptionRow {
        name: "-e",
        label: "run source with no codebox as one eastward row",
        sites: &[Site::Link],
        languages: &["merriment"],
        field: Field::Flag(|chosen| &mut chosen.options.dialect.snippet),
        ..ROW
    },
    OptionRow {
        name: "--classic",
        help: "Behave as the 1993 interpreter does",
        label: "behave as the 1993 interpreter does",
        sites: ANYWHERE,
        languages: &["maentwrog"],
        field: Field::Flag(|chosen| &mut chosen.options.dialect.classic),
        ..ROW
    },
    OptionRow {
        name: "--prelude",
        help: "Load the bundled prelude first",
        label: "load the bundled prelude first",
        sites: ANYWHERE,
        languages: &["maentwrog", "mirth"],
        field: Field::Flag(|chosen| &mut chosen.options.dialect.prelude),
        ..ROW
    },
    OptionRow {
        name: "--extend",
        value_name: Some("LIST"),
        help: "Load modules: kerm, nikky, tev, ashbad",
        label: "load modules",
        sites: ANYWHERE,
        languages: &["merthese"],
        field: Field::Modules(|chosen| &mut chosen.options.dialect.extend),
        ..ROW
    },
    OptionRow {
        name: "--retract",
        value_name: Some("LIST"),
        help: "Then unload these modules",
        label: "then unload modules",
        sites: ANYWHERE,
        languages: &["merthese"],
        field: Field::Modules(|chosen| &mut chosen.options.dialect.retract),
        ..ROW
    },
    OptionRow {
        name: "--imdb",
        help: "Turn the IMDB directives on",
        label: "turn the IMDB directives on",
        sites: ANYWHERE,
        languages: &["merthese"],
        field: Field::Flag(|chosen| &mut chosen.options.dialect.imdb),
        ..ROW
    },
    OptionRow {
        name: "--strict",
        help: "Make the first warning an error",
        label: "make the first warning an error",
        sites: &[Site::CommandLine, Site::ArgsFile, Site::Link],
        group: Group::Run,
        field: Field::Flag(|chosen| &mut chosen.limits.strict),
        ..ROW
    },
    OptionRow {
        name: "--no-jit",
        help: "Use the stepper alone, with no native code",
        group: Group::Run,
        field: Field::Flag(|chosen| &mut chosen.limits.no_jit),
        ..ROW
    },
    OptionRow {
        name: "--max-steps",
        value_name: Some("N"),
        help: "Stop after this many steps; 1K is 1000, and so on with M and G",
        sites: FOR_A_CASE,
        group: Group::Limit(Limit::Steps),
        field: Field::Number(Unit::Steps, |chosen| &mut chosen.limits.max_steps),
        ..ROW
    },
    OptionRow {
        name: "--timeout",
        value_name: Some("SECONDS"),
        help: "Stop after this long [test and compare: 10]",
        sites: FOR_A_CASE,
        group: Group::Limit(Limit::Time),
        field: Field::Seconds(|chosen| &mut chosen.limits.timeout),
        ..ROW
    },
    OptionRow {
        name: "--max-memory",
        value_name: Some("SIZE"),
        help: "Program memory [default: 1G; test and compare: 256M]",
        sites: FOR_A_CASE,
        group: Group::Limit(Limit::Memory),
        field: Field::Number(Unit::Bytes, |chosen| &mut chosen.limits.max_memory),
        ..ROW
    },
    OptionRow {
        name: "--max-output",
        value_name: Some("SIZE"),
        help: "Output [test and compare: 16M]",
        sites: FOR_A_CASE,
        group: Group::Limit(Limit::Output),
        field: Field::Number(Unit::Bytes, |chosen| &mut chosen.limits.max_output),
        ..ROW
    },
    OptionRow {
        name: "--max-int-bits",
        value_name: Some("N"),
        help: "Bits in one Merriment integer [default: 8388608]",
        sites: FOR_A_CASE,
        group: Group::Limit(Limit::IntBits),
        field: Field::Number(Unit::Plain, |chosen| &mut chosen.limits.max_int_bits),
        ..ROW
    },
    OptionRow {
        name: "--max-source",
        value_name: Some("SIZE"),
        help: "Source, with all imports [default: 64M]",
        sites: FOR_A_CASE,
        group: Group::Limit(Limit::Source),
        field: Field::Number(Unit::Bytes, |chosen| &mut chosen.limits.max_source),
        ..ROW
    },
    OptionRow {
        name: "--eval",
        short: Some("-e"),
        value_name: Some("CODE"),
        group: Group::RunCommand,
        ..ROW
    },
    OptionRow { name: "--input", value_name: Some("FILE"), group: Group::RunCommand, ..ROW },
    OptionRow { name: "--stack", group: Group::RunCommand, ..ROW },
    OptionRow { name: "--stats", group: Group::RunCommand, ..ROW },
    OptionRow { name: "--trace", group: Group::RunCommand, ..ROW },
    OptionRow { name: "--trace-own", group: Group::RunCommand, ..ROW },
];

impl OptionRow {
    pub(super) fn all() -> &'static [Self] {
        OPTIONS
    }

    /// The options that may stand at `site`.
    pub fn at(site: Site) -> impl Iterator<Item = &'static Self> {
        OPTIONS.iter().filter(move |row| row.may_stand_at(site))
    }

    pub fn may_stand_at(&self, site: Site) -> bool {
        self.sites.contains(&site)
    }

    pub fn applies_to(&self, language: &Language) -> bool {
        !self.is_specific() || self.languages.contains(&language.name())
    }

    /// Whether only some languages have it.
    pub fn is_specific(&self) -> bool {
        !self.languages.is_empty()
    }

    /// The titles of the languages that have it, such as "Maentwrog and Mirth".
    pub fn owners(&self) -> String {
        let owners = Language::all().iter().filter(|language| self.applies_to(language));
        listed(&owners.map(Language::title).collect::<Vec<_>>())
    }

    /// Whether its values add up when it is repeated. Of any other option, the last value counts.
    pub fn adds_up(&self) -> bool {
        matches!(self.field, Field::Folders | Field::Modules(_))
    }

    /// How a message refers to it, such as `--seed <N>`.
    pub fn usage(&self) -> String {
        self.value_name.map_or(self.name.into(), |value| format!("{} <{value}>", self.name))
    }
}

/// No two rows have the same name.
impl PartialEq for OptionRow {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// The options that apply to `language` but not to every language, as the command line spells them.
pub fn specific_options(language: &Language) -> Vec<&'static str> {
    let specific = OptionRow::at(Site::CommandLine).filter(|row| row.is_specific());
    specific.filter(|row| row.applies_to(language)).map(|row| row.name).collect()
}

/// The name of the option that sets `limit`.
pub fn limit_option(limit: Limit) -> &'static str {
    OPTIONS.iter().find(|row| row.group == Group::Limit(limit)).map_or("an option", |row| row.name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_names_real_languages() {
        for row in OPTIONS.iter().filter(|row| row.is_specific()) {
            let owners = Language::all().iter().filter(|language| row.applies_to(language));
            assert_eq!(owners.map(Language::name).collect::<Vec<_>>(), row.languages);
        }
    }
}
