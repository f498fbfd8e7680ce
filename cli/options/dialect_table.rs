//! The toolkit's table of dialect options, as arguments for clap.

use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches};
use esorun_toolkit::Language;
use esorun_toolkit::internal::{DialectOption, merthese_module};

/// The options of that table that a command line has.
#[derive(Clone, Debug, Default)]
pub struct TableArgs {
    /// Each option with its list of modules. For a flag, that list is empty. After
    /// [`extend`](Self::extend), an option may be here twice.
    given: Vec<(&'static DialectOption, Vec<String>)>,
}

impl TableArgs {
    /// Adds `later`, as if it came after these options on one command line.
    pub fn extend(&mut self, later: &Self) {
        self.given.extend_from_slice(&later.given);
    }

    pub fn apply_to(&self, dialect: &mut esorun_toolkit::Dialect) {
        for (option, modules) in &self.given {
            option.set(dialect, modules);
        }
    }
}

/// The titles of the languages that have the option called `name`, such as "Maentwrog and Mirth".
pub fn owners_of(name: &str) -> String {
    let owners = Language::all().iter().filter(|language| language.options().contains(&name));
    owners.map(Language::title).collect::<Vec<_>>().join(" and ")
}

fn argument(option: &DialectOption) -> Arg {
    let argument = Arg::new(option.bare_name())
        .long(option.bare_name())
        .help(option.help)
        .help_heading(owners_of(option.name));
    match option.takes_modules() {
        true => argument
            .action(ArgAction::Append)
            .value_name("LIST")
            .value_delimiter(',')
            .value_parser(merthese_module),
        false => argument.action(ArgAction::SetTrue),
    }
}

impl clap::Args for TableArgs {
    fn augment_args(command: Command) -> Command {
        command.args(DialectOption::all().iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for TableArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = DialectOption::all().iter().filter_map(|option| {
            let modules = match option.takes_modules() {
                true => matches.get_many(option.bare_name())?.cloned().collect(),
                false => matches.get_flag(option.bare_name()).then(Vec::new)?,
            };
            Some((option, modules))
        });
        Ok(Self { given: given.collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|later| self.extend(&later))
    }
}
