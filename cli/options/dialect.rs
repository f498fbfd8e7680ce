//! The options that say how a program is to be read, from the command line or its own `#!` line.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Parser;
use esorun_common::engine::{Fault, quoted};
use esorun_common::{Diagnostic, Place, Source};

use crate::language::{self, Language};

const SHEBANG_FLAGS: [&str; 3] = ["--classic", "--prelude", "--imdb"];
const SHEBANG_OPTIONS: [&str; 5] = ["--lang", "-l", "--seed", "--extend", "--retract"];
/// Words of a `#!` line that are read.
const SHEBANG_WORDS: usize = 100;

#[derive(Clone, Debug, Default, Parser)]
#[command(about = None, long_about = None, args_override_self = true)]
pub struct Dialect {
    /// The language
    #[arg(short, long, value_name = "NAME", value_parser = language::Name)]
    pub lang: Option<&'static Language>,
    /// Make randomness repeatable
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    /// Also look for imports in this folder
    #[arg(short = 'I', value_name = "DIR", help_heading = "Merriment")]
    pub include: Vec<PathBuf>,

    /// Behave as the 1993 interpreter does
    #[arg(long, help_heading = "Maentwrog")]
    pub classic: bool,
    /// Load the bundled prelude first
    #[arg(long, help_heading = "Maentwrog and Mirth")]
    pub prelude: bool,

    /// Load modules: kerm, nikky, tev, ashbad
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = language::module)]
    #[arg(help_heading = "Merthese")]
    pub extend: Vec<String>,
    /// Then unload these modules
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = language::module)]
    #[arg(help_heading = "Merthese")]
    pub retract: Vec<String>,
    /// Turn the IMDB directives on
    #[arg(long, help_heading = "Merthese")]
    pub imdb: bool,

    /// Whether the source was typed, as an argument or at a prompt.
    #[arg(skip)]
    pub typed: bool,
    /// Whether the source is from the gallery, which must not depend on the current folder.
    #[arg(skip)]
    pub bundled: bool,
}

impl Dialect {
    /// The options in use that belong to particular languages, each with its values.
    fn specific(&self) -> impl Iterator<Item = (&'static str, Option<String>)> {
        let flags = SHEBANG_FLAGS.into_iter().zip([self.classic, self.prelude, self.imdb]);
        let lists = [("--extend", &self.extend), ("--retract", &self.retract)];
        let lists = lists.into_iter().filter(|(_, list)| !list.is_empty());
        let folders = self.include.iter().map(|folder| ("-I", Some(folder.display().to_string())));
        (flags.filter_map(|(flag, on)| on.then_some((flag, None))))
            .chain(lists.map(|(option, list)| (option, Some(list.join(",")))))
            .chain(folders)
    }

    /// The arguments that repeat this dialect for a program in `language`.
    pub fn arguments(&self, language: &Language) -> Vec<String> {
        let applying = self.specific().filter(|(option, _)| language.options.contains(option));
        applying.flat_map(|(option, value)| [Some(option.into()), value]).flatten().collect()
    }

    /// Fails if an option applies to none of `languages`.
    pub fn must_suit(&self, languages: &[&Language]) -> Result<()> {
        for (option, _) in self.specific() {
            let takes = |language: &Language| language.options.contains(&option);
            if let Some(first) = languages.first().filter(|_| !languages.iter().any(|l| takes(l))) {
                let owners = language::LANGUAGES.iter().filter(|language| takes(language));
                let owners: Vec<_> = owners.map(|language| language.title).collect();
                bail!("{option} is an option of {}, not of {}", owners.join(" and "), first.title);
            }
        }
        Ok(())
    }

    /// What the `#!` line of `source` asks for. Anything else on that line is passed over, so a
    /// file can never set a limit or a path.
    pub fn of(source: &Source) -> Result<Self, Fault> {
        let Some(line) = source.shebang() else { return Ok(Self::default()) };
        let words = line.split_whitespace().map(|word| word.trim_matches(['"', '\'']));
        let mut words = words.skip_while(|word| !word.contains("esorun")).take(SHEBANG_WORDS);
        let mut arguments = vec!["esorun"];
        while let Some(word) = words.next() {
            let option = word.split_once('=').map_or(word, |(option, _)| option);
            if SHEBANG_OPTIONS.contains(&word) {
                arguments.extend([Some(word), words.next()].into_iter().flatten());
            } else if SHEBANG_FLAGS.contains(&word) || SHEBANG_OPTIONS.contains(&option) {
                arguments.push(word);
            }
        }
        Self::try_parse_from(arguments).map_err(|error| {
            let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
            let option = context(clap::error::ContextKind::InvalidArg);
            let value = quoted(&context(clap::error::ContextKind::InvalidValue));
            let cause = std::error::Error::source(&error).map(ToString::to_string);
            Diagnostic::error(format!("the #! line gives {value} for {option}"))
                .maybe_hint(cause)
                .at(Place::new(source, 0..line.len()))
        })
    }

    /// These options, with those of `file` for whatever they leave open.
    pub fn over(&self, file: Self) -> Self {
        let either = |own: &Vec<String>, other| if own.is_empty() { other } else { own.clone() };
        let mut retract = either(&self.retract, file.retract);
        retract.retain(|module| !self.retract.is_empty() || !self.extend.contains(module));
        Self {
            lang: self.lang.or(file.lang),
            seed: self.seed.or(file.seed),
            classic: self.classic || file.classic,
            prelude: self.prelude || file.prelude,
            extend: either(&self.extend, file.extend),
            retract,
            imdb: self.imdb || file.imdb,
            ..self.clone()
        }
    }
}
