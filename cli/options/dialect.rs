//! The options that say how a program is to be read.

use std::ffi::OsString;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Result, bail};
use esorun_toolkit::internal::merthese_module;
use esorun_toolkit::{Language, Options};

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

    /// Behave as the 1993 interpreter does
    #[arg(long, help_heading = "Maentwrog")]
    classic: bool,
    /// Load the bundled prelude first
    #[arg(long, help_heading = "Maentwrog and Mirth")]
    prelude: bool,

    /// Load modules: kerm, nikky, tev, ashbad
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = merthese_module)]
    #[arg(help_heading = "Merthese")]
    extend: Vec<String>,
    /// Then unload these modules
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = merthese_module)]
    #[arg(help_heading = "Merthese")]
    retract: Vec<String>,
    /// Turn the IMDB directives on
    #[arg(long, help_heading = "Merthese")]
    imdb: bool,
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
        options.dialect.classic = self.classic;
        options.dialect.prelude = self.prelude;
        options.dialect.extend = self.extend.clone();
        options.dialect.retract = self.retract.clone();
        options.dialect.imdb = self.imdb;
        options
    }

    /// Adds `later`, as if it came after these options on one command line.
    pub fn follow_with(&mut self, later: &Self) {
        let Self { lang, seed, include, classic, prelude, extend, retract, imdb } = later;
        self.lang = lang.or(self.lang);
        self.seed = seed.or(self.seed);
        self.include.extend_from_slice(include);
        self.classic |= classic;
        self.prelude |= prelude;
        self.extend.extend_from_slice(extend);
        self.retract.extend_from_slice(retract);
        self.imdb |= imdb;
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
            let takes_it = |language: &&Language| language.options().contains(&name);
            if !languages.iter().any(takes_it) {
                let owners: Vec<_> =
                    Language::all().iter().filter(takes_it).map(Language::title).collect();
                bail!("{name} is an option of {}, not of {}", owners.join(" and "), first.title());
            }
        }
        Ok(())
    }

    fn specific(&self) -> Vec<Specific> {
        let flags =
            [("--classic", self.classic), ("--prelude", self.prelude), ("--imdb", self.imdb)];
        let lists = [("--extend", &self.extend), ("--retract", &self.retract)];
        let mut specific = Vec::new();
        for (name, is_on) in flags {
            if is_on {
                specific.push(Specific { name, value: None });
            }
        }
        for (name, list) in lists {
            if !list.is_empty() {
                specific.push(Specific { name, value: Some(list.join(",").into()) });
            }
        }
        for folder in &self.include {
            specific.push(Specific { name: "-I", value: Some(folder.into()) });
        }
        specific
    }
}
