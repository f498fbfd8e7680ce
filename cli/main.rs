//! The `esorun` command.
//!
//! Each subcommand is written once against [`esorun_common::Machine`]. Only `language` knows which
//! languages exist.

mod capture;
mod commands;
mod driver;
mod language;
mod options;
mod show;
mod system;

use std::process::ExitCode;

use anyhow::Result;
use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser};
use esorun_common::engine::{Fault, is_hidden, visible};
use esorun_common::{Diagnostic, Severity};

use crate::commands::{Cli, Command, check, compare, debug, examples, fmt, langs, repl, run, test};
use crate::show::message;
use crate::system::console;

/// The exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    Failure = 1,
    Usage = 2,
    Limit = 3,
}

impl Status {
    fn of(fault: &Diagnostic) -> Self {
        if matches!(fault.severity, Severity::Limit(_)) { Self::Limit } else { Self::Failure }
    }

    fn success_if(holds: bool) -> Self {
        if holds { Self::Success } else { Self::Failure }
    }
}

fn main() -> ExitCode {
    let result = Cli::try_parse().map_or_else(explain, dispatch);
    ExitCode::from(result.unwrap_or_else(|error| report(&error)) as u8)
}

fn dispatch(cli: Cli) -> Result<Status> {
    match cli.command.unwrap_or(Command::Run(cli.run)) {
        Command::Run(args) => run::main(args),
        Command::Test(args) => test::main(&args),
        Command::Compare(args) => compare::main(&args),
        Command::Repl(args) => repl::main(&args),
        Command::Debug(args) => debug::main(&args),
        Command::Check(args) => check::main(&args),
        Command::Fmt(args) => fmt::main(&args),
        Command::Langs(args) => langs::main(&args),
        Command::Examples(args) => examples::main(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "esorun", &mut script);
            console::write(&script).map(|()| Status::Success)
        }
    }
}

/// Shows the help, the version or a mistake in the arguments.
fn explain(mut error: clap::Error) -> Result<Status> {
    if !error.use_stderr() {
        return console::print(&error.render().ansi().to_string()).map(|()| Status::Success);
    }
    // The message may repeat an argument, and so may its tip.
    let repeated = error.context().filter_map(|(kind, value)| match value {
        ContextValue::String(text) if text.contains(is_hidden) => {
            Some((kind, visible(text).into()))
        }
        _ => None,
    });
    for (kind, shown) in repeated.collect::<Vec<_>>() {
        error.insert(kind, ContextValue::String(shown));
        error.remove(ContextKind::Suggested);
    }
    console::say(error.render().ansi().to_string().trim_end());
    Ok(Status::Usage)
}

/// Shows an error. A [`Fault`] is the program's; anything else is about usage or files.
fn report(error: &anyhow::Error) -> Status {
    if let Some(fault) = error.downcast_ref::<Fault>() {
        console::say(&message::render(fault));
        return Status::of(fault);
    }
    if console::is_closed(error) {
        return Status::Success;
    }
    console::say(&message::render(&Diagnostic::error(format!("{error:#}"))));
    Status::Usage
}
