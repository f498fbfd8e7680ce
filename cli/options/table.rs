//! The toolkit's table of options, as arguments for clap.

use std::ffi::OsStr;
use std::sync::Arc;

use anyhow::Result;
use clap::builder::{OsStringValueParser, PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches, ValueHint};
use esorun_toolkit::internal::message::summary;
use esorun_toolkit::internal::options::{Arguments, Group, OptionRow, Site};
use esorun_toolkit::{Language, Options};

use super::language::LanguageName;
use crate::system::files::disk::Disk;
use crate::system::status::as_error;

const LIMITS_HEADING: &str = "Limits (SIZE is bytes, or ends in K, M or G)";

/// The options that say how a program is to be read.
#[derive(Clone, Debug)]
pub struct DialectArgs {
    pub arguments: Arguments,
}

/// Those, and the options that say how it is run and what it may use up.
#[derive(Clone, Debug)]
pub struct ProgramArgs {
    pub arguments: Arguments,
}

/// The options that `arguments` give, for a program whose imports are on the disk.
pub fn options_on_disk(arguments: &Arguments) -> Options {
    arguments.options_in(Arc::new(Disk))
}

/// Fails if one of `arguments` applies to none of `languages`.
pub fn check_apply_to(arguments: &Arguments, languages: &[&Language]) -> Result<()> {
    arguments.check_apply_to(languages).map_err(as_error)
}

/// What clap calls an option: its name without the dashes.
pub fn id_of(row: &OptionRow) -> &'static str {
    row.name.trim_start_matches('-')
}

impl DialectArgs {
    fn rows() -> impl Iterator<Item = &'static OptionRow> {
        OptionRow::at(Site::CommandLine).filter(|row| row.group == Group::Dialect)
    }
}

impl ProgramArgs {
    pub fn rows() -> impl Iterator<Item = &'static OptionRow> {
        OptionRow::at(Site::CommandLine).filter(|row| row.group != Group::RunCommand)
    }
}

/// Lets a subcommand flatten a type that has `rows` into its own arguments.
macro_rules! implement_args {
    ($args:ty) => {
        impl clap::Args for $args {
            fn augment_args(command: Command) -> Command {
                command.args_override_self(true).args(Self::rows().map(declare))
            }

            fn augment_args_for_update(command: Command) -> Command {
                Self::augment_args(command)
            }
        }

        impl FromArgMatches for $args {
            fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
                Ok(Self { arguments: Self::rows().map(|row| given(row, matches)).collect() })
            }

            fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
                self.arguments = self.arguments.then(&Self::from_arg_matches(matches)?.arguments);
                Ok(())
            }
        }
    };
}

implement_args!(DialectArgs);
implement_args!(ProgramArgs);

fn declare(row: &'static OptionRow) -> Arg {
    let mut argument = Arg::new(id_of(row)).help(row.help);
    for name in [row.name].into_iter().chain(row.short) {
        argument = match name.strip_prefix("--") {
            Some(long) => argument.long(long),
            None => argument.short(name.chars().last()),
        };
    }
    argument = match row.value_name {
        Some(name) => {
            let action = if row.adds_up() { ArgAction::Append } else { ArgAction::Set };
            argument.action(action).value_name(name).value_parser(RowParser(row))
        }
        None => argument.action(ArgAction::SetTrue),
    };
    if row.value_name == Some("DIR") {
        argument = argument.value_hint(ValueHint::DirPath);
    }
    match row.group {
        Group::Limit(_) => argument.help_heading(LIMITS_HEADING),
        _ if row.is_specific() => argument.help_heading(row.owners()),
        _ => argument,
    }
}

/// What the command line says with the option of `row`.
fn given(row: &'static OptionRow, matches: &ArgMatches) -> Arguments {
    match row.value_name {
        Some(_) => {
            matches.get_many::<Arguments>(id_of(row)).into_iter().flatten().cloned().collect()
        }
        None if matches.get_flag(id_of(row)) => row.parse(OsStr::new("")).unwrap_or_default(),
        None => Arguments::default(),
    }
}

/// Has an option's row parse its value.
#[derive(Clone)]
struct RowParser(&'static OptionRow);

impl TypedValueParser for RowParser {
    type Value = Arguments;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Arguments, clap::Error> {
        self.0.parse(value).or_else(|bad| {
            // This is the only way to get clap's usual wording for a bad value.
            let cause = summary(&bad.cause);
            let refuse = OsStringValueParser::new().try_map(move |_| Err(cause.clone()));
            refuse.parse_ref(command, arg, bad.value.as_ref())
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        LanguageName.possible_values().filter(|_| self.0.name == "--lang")
    }
}
