//! The options of one case: the command line's, and then those of its `.args` file.
//!
//! A suite may come from anyone, so that file can neither raise a limit nor name a path.

use std::path::Path;

use anyhow::{Result, bail};
use clap::Parser;
use esorun_toolkit::internal::suite::{OptionWords, split_options};
use esorun_toolkit::internal::{DialectOption, Fault, quoted, suggest};
use esorun_toolkit::{Diagnostic, Language, Limits, Place, Source};

use super::limits;
use crate::commands::test::args::Args;
use crate::commands::test::cases::{Case, CaseFiles, Catalog, Kind};
use crate::options::{DialectArgs, LimitArgs};
use crate::show::path::name_of;
use crate::system::files::read_file;

/// What the file may have besides the dialect options.
const ALSO_ALLOWED: [&str; 10] = [
    "--lang",
    "-l",
    "--seed",
    "--strict",
    "--max-steps",
    "--timeout",
    "--max-memory",
    "--max-output",
    "--max-int-bits",
    "--max-source",
];
const WHAT_IS_ALLOWED: &str = "it may give the dialect, --seed, --strict and limits, and no path";
/// Bytes of an `.args` file.
const MAX_SIZE: usize = 4 << 10;

#[derive(Debug)]
pub struct CaseOptions {
    pub dialect: DialectArgs,
    /// The limits that were given, without a suite's defaults.
    pub limits: Limits,
    /// The words of the `.args` file.
    pub words: Vec<String>,
}

/// What one option says.
#[derive(Debug, Parser)]
#[command(no_binary_name = true)]
struct ParsedOption {
    #[command(flatten)]
    dialect: DialectArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl CaseOptions {
    /// Those of a case that has no `.args` file.
    pub fn of_suite(args: &Args) -> Self {
        Self { dialect: args.dialect.clone(), limits: args.limits.limits(), words: Vec::new() }
    }

    pub fn of(case: &Case, args: &Args, catalog: &Catalog) -> Result<Self> {
        let suites_limits = args.limits.limits();
        let mut options = Self::of_suite(args);
        let Some(file) = case.find(Kind::Arguments) else { return Ok(options) };
        let bytes = read_file(&file, MAX_SIZE)?;
        if bytes.len() > MAX_SIZE {
            bail!("{} is larger than {MAX_SIZE} bytes", name_of(&file));
        }
        let source = Source::decode(name_of(&file), bytes)?;

        let mut all_parsed = Vec::new();
        for OptionWords { words, range } in split_options(source.text()) {
            let place = Place::new(&source, range);
            let parsed = parse(&words).map_err(|fault| fault.at(place.clone()))?;
            options.dialect.follow_with(&parsed.dialect);
            options.words.extend(words.into_iter().map(Into::into));
            all_parsed.push((parsed, place));
        }
        let languages = match all_parsed.iter().rev().find_map(|(parsed, _)| parsed.dialect.lang) {
            Some(language) => vec![language],
            None => languages_reading(&file, case, catalog),
        };
        for (ParsedOption { dialect, limits }, place) in all_parsed {
            let here =
                |error: anyhow::Error| Diagnostic::error(error.to_string()).at(place.clone());
            dialect.check_applies_to(&languages).map_err(here)?;
            limits::lower(&mut options.limits, &limits.limits(), &suites_limits).map_err(here)?;
        }
        Ok(options)
    }
}

fn parse(words: &[&str]) -> Result<ParsedOption, Fault> {
    let (name, _) = words[0].split_once('=').unwrap_or((words[0], ""));
    let allowed = DialectOption::all().iter().map(|option| option.name).chain(ALSO_ALLOWED);
    if !allowed.clone().any(|known| known == name) {
        let error = Diagnostic::error(format!("an .args file cannot have {}", quoted(name)));
        return Err(error.hint(suggest(name, allowed).unwrap_or(WHAT_IS_ALLOWED.into())));
    }
    ParsedOption::try_parse_from(words).map_err(|error| {
        let text = error.to_string();
        let first_line = text.lines().next().unwrap_or_default();
        Diagnostic::error(first_line.trim_start_matches("error: "))
    })
}

/// An option in a shared file must suit one of the programs that share it.
fn languages_reading(file: &Path, case: &Case, catalog: &Catalog) -> Vec<&'static Language> {
    let name = file.file_name();
    let readers = catalog.relatives(case).filter(|other| {
        other.candidates(Kind::Arguments).any(|candidate| candidate.file_name() == name)
    });
    case.language().into_iter().chain(readers.filter_map(|reader| reader.language())).collect()
}
