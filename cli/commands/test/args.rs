//! The command line of `esorun test`.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use esorun_toolkit::Limit;
use esorun_toolkit::internal::options::{Arguments, Group, OptionRow};
use esorun_toolkit::internal::suite::Filter;

use super::report::lcov;
use super::run::template::Template;
use crate::options::{ProgramArgs, id_of};

/// The options that only esorun's own interpreters can apply.
fn own_interpreters_options() -> impl Iterator<Item = &'static str> {
    let suits_any = |row: &OptionRow| {
        row.name == "--lang" || matches!(row.group, Group::Limit(Limit::Time | Limit::Output))
    };
    ProgramArgs::rows().filter(move |row| !suits_any(row)).map(id_of)
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number.filter(|number| (0.0..=100.0).contains(number)).ok_or("give a number from 0 to 100")
}

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, folders to search, `conformance`, `gallery`, or tasks from `esorun examples`
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// Only cases whose name, PATH or PATH:LABEL, contains this text; may be repeated
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Leave out the cases whose name contains this text; may be repeated
    #[arg(long, value_name = "TEXT")]
    exclude: Vec<String>,
    /// The cases that are expected to fail, one name or * pattern to a line
    #[arg(long, value_name = "FILE")]
    pub known_failures: Option<PathBuf>,
    /// Fail on a program with no expectation, and on an unused file
    #[arg(long)]
    pub no_skips: bool,
    /// Stop at the first failure
    #[arg(long, conflicts_with = "bless")]
    pub fail_fast: bool,
    /// Write expectations from the actual results
    #[arg(long)]
    pub bless: bool,
    /// Test another interpreter; {} is the program's path, {stem} that without its extension, and
    /// {args} the words of its .args file
    #[arg(long, value_name = "TEMPLATE", value_parser = Template::parse)]
    #[arg(conflicts_with_all = own_interpreters_options())]
    pub command: Option<Template>,
    /// With --command, fail on a `decided` case of the conformance suite too
    #[arg(long, requires = "command")]
    exact: bool,
    /// Keep running, and repeat the cases whose files change
    #[arg(long, conflicts_with = "bless")]
    pub watch: bool,
    /// Name the cases, and run none
    #[arg(long, conflicts_with_all = ["bless", "watch"])]
    pub list: bool,
    /// Report the share of each program's code that the cases run, and where the rest is
    #[arg(long, conflicts_with_all = ["command", "list"])]
    coverage: bool,
    /// The same, and write it to this file for genhtml and coverage services
    #[arg(long, value_name = "FILE", conflicts_with_all = ["command", "list"])]
    #[arg(value_parser = PathBufValueParser::new().try_map(lcov::check_path))]
    pub lcov: Option<PathBuf>,
    /// Report coverage, and fail if it is under this percentage
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    #[arg(conflicts_with_all = ["command", "list"], allow_negative_numbers = true)]
    pub fail_under: Option<f64>,
    /// Show one character for each case, and then only the failures
    #[arg(short, long)]
    pub quiet: bool,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Programs to run at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    #[command(flatten)]
    program: ProgramArgs,
}

impl Args {
    /// The options of the whole suite.
    pub fn given(&self) -> &Arguments {
        &self.program.arguments
    }

    pub fn filter(&self) -> Filter<'_> {
        Filter {
            language: self.given().language(),
            included: &self.filter,
            excluded: &self.exclude,
        }
    }

    /// Whether the interpreter may differ from esorun where esorun alone has decided a rule.
    pub fn allows_other_readings(&self) -> bool {
        self.command.is_some() && !self.exact
    }

    pub fn wants_coverage(&self) -> bool {
        self.coverage || self.lcov.is_some() || self.fail_under.is_some()
    }
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Tap,
    Junit,
    Json,
}
