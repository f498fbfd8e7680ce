//! The options that say how a program is to be read.

use std::ffi::OsString;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Result, bail};
use esorun_toolkit::internal::DialectOption;
use esorun_toolkit::{Language, Options};

use super::dialect_table::{TableArgs, owners_of};
use super::language::LanguageName;
use crate::system::files::imports::Folders;

#[derive(Clone, Debug, clap::Args)]
#[command(args_override_self = true)]
pub struct DialectArgs {
    /// The language, or its extension
    #[arg(short, long, value_name = "NAME", value_parser = LanguageName)]
    pub lang: Option<&'static Language>,
    /// Make randomness repeatable
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// Also look for imports in this folder
    #[arg(short = 'I', value_name = "DIR", help_heading = "Merriment")]
    pub include: Vec<PathBuf>,

    #[command(flatten)]
    table: TableArgs,
}

/// An option in use that belongs to particular languages.
struct Specific {
    name: &'static str,
    value: Option<OsString>,
}

impl DialectArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.language = self.lang;
        options.seed = self.seed;
        options.dialect.imports = Some(Rc::new(Folders::new(&self.include)));
        self.table.apply_to(&mut options.dialect);
        options
    }

    /// Adds `later`, as if it came after these options on one command line.
    pub fn follow_with(&mut self, later: &Self) {
        let Self { lang, seed, include, table } = later;
        self.lang = lang.or(self.lang);
        self.seed = seed.or(self.seed);
        self.include.extend_from_slice(include);
        self.table.extend(table);
    }

    /// The arguments that repeat this dialect for a program in `language`.
    pub fn arguments(&self, language: &Language) -> Vec<OsString> {
        let mut arguments = Vec::new();
        for Specific { name, value } in self.specific() {
            if language.options().contains(&name) {
                arguments.push(name.into());
                arguments.extend(value);
            }
        }
        arguments
    }

    /// Fails if an option applies to none of `languages`.
    pub fn check_applies_to(&self, languages: &[&Language]) -> Result<()> {
        let Some(first) = languages.first() else { return Ok(()) };
        for Specific { name, .. } in self.specific() {
            if !languages.iter().any(|language| language.options().contains(&name)) {
                bail!("{name} is an option of {}, not of {}", owners_of(name), first.title());
            }
        }
        Ok(())
    }

    /// Flags come first, then lists of modules, and then folders.
    fn specific(&self) -> Vec<Specific> {
        let dialect = self.options().dialect;
        let mut specific = Vec::new();
        for option in DialectOption::all() {
            if let Some(modules) = option.get(&dialect) {
                let value = option.takes_modules().then(|| modules.join(",").into());
                specific.push(Specific { name: option.name, value });
            }
        }
        specific.sort_by_key(|option| option.value.is_some());
        for folder in &self.include {
            specific.push(Specific { name: "-I", value: Some(folder.into()) });
        }
        specific
    }
}
