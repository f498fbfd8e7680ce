//! The options that choose a dialect, one row for each.
//!
//! The command line and its help, `#!` lines, `.args` files and the playground all read this table.

use super::Language;
use super::dialect::Dialect;

/// An option that belongs to particular languages.
#[derive(Debug)]
pub struct DialectOption {
    /// As it is written on the command line.
    pub name: &'static str,
    /// The names of the languages that have it.
    languages: &'static [&'static str],
    /// Its line in `--help`.
    pub help: &'static str,
    /// What the playground writes beside its switches.
    pub label: &'static str,
    field: Field,
}

/// The field of a [`Dialect`] that an option sets.
#[derive(Debug)]
enum Field {
    Flag(fn(&mut Dialect) -> &mut bool),
    /// The option takes a list of Merthese modules.
    Modules(fn(&mut Dialect) -> &mut Vec<String>),
}

static OPTIONS: &[DialectOption] = &[
    DialectOption {
        name: "--classic",
        languages: &["maentwrog"],
        help: "Behave as the 1993 interpreter does",
        label: "behave as the 1993 interpreter does",
        field: Field::Flag(|dialect| &mut dialect.classic),
    },
    DialectOption {
        name: "--prelude",
        languages: &["maentwrog", "mirth"],
        help: "Load the bundled prelude first",
        label: "load the bundled prelude first",
        field: Field::Flag(|dialect| &mut dialect.prelude),
    },
    DialectOption {
        name: "--extend",
        languages: &["merthese"],
        help: "Load modules: kerm, nikky, tev, ashbad",
        label: "load modules",
        field: Field::Modules(|dialect| &mut dialect.extend),
    },
    DialectOption {
        name: "--retract",
        languages: &["merthese"],
        help: "Then unload these modules",
        label: "then unload modules",
        field: Field::Modules(|dialect| &mut dialect.retract),
    },
    DialectOption {
        name: "--imdb",
        languages: &["merthese"],
        help: "Turn the IMDB directives on",
        label: "turn the IMDB directives on",
        field: Field::Flag(|dialect| &mut dialect.imdb),
    },
];

impl DialectOption {
    pub fn all() -> &'static [Self] {
        OPTIONS
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        OPTIONS.iter().find(|option| option.name == name)
    }

    /// Its name without the dashes.
    pub fn bare_name(&self) -> &'static str {
        self.name.trim_start_matches('-')
    }

    pub fn applies_to(&self, language: &Language) -> bool {
        self.languages.contains(&language.name())
    }

    /// Whether it takes a list of modules. If not, it is a flag and takes no value.
    pub fn takes_modules(&self) -> bool {
        matches!(self.field, Field::Modules(_))
    }

    /// Sets a flag, or adds `modules` to a list.
    pub fn set(&self, dialect: &mut Dialect, modules: &[String]) {
        match self.field {
            Field::Flag(flag) => *flag(dialect) = true,
            Field::Modules(list) => list(dialect).extend_from_slice(modules),
        }
    }

    /// The modules that `dialect` has for this option, or `None` if it is off. A flag has no modules.
    pub fn get(&self, dialect: &Dialect) -> Option<Vec<String>> {
        // A row has one function to reach its field, and `set` needs that to take `&mut Dialect`.
        // So reading goes through a copy.
        let dialect = &mut dialect.clone();
        match self.field {
            Field::Flag(flag) => flag(dialect).then(Vec::new),
            Field::Modules(list) => Some(std::mem::take(list(dialect))).filter(|it| !it.is_empty()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_names_real_languages() {
        for option in DialectOption::all() {
            let owners = Language::all().iter().filter(|language| option.applies_to(language));
            assert_eq!(owners.map(Language::name).collect::<Vec<_>>(), option.languages);
        }
    }
}
