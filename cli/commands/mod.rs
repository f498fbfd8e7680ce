//! The list of subcommands. Each declares its own options.

mod check;
mod compare;
mod debug;
mod examples;
mod export;
mod fmt;
mod generate;
mod langs;
mod lsp;
mod man;
mod profile;
mod repl;
mod run;
mod test;
mod usage;

use std::ffi::OsString;

use anyhow::Result;
use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser, Subcommand};
use esorun_toolkit::Language;
use esorun_toolkit::internal::text::listed;
use esorun_toolkit::internal::text::{is_hidden, visible};

use crate::options::RunArgs;
use crate::system::console;
use crate::system::status::Status;

const EXAMPLES: &str = "\
Examples:
  esorun hello.merry                 run a program, by its extension
  esorun -l mirth -e '[hi],'         run one given as an argument
  esorun compare fizzbuzz            see one task in every language
  esorun test examples               check programs against their .out files

Exit status: 0 success, 1 the program or a check failed, 2 wrong usage, 3 a limit was reached";

fn about() -> String {
    let titles: Vec<_> = Language::all().iter().map(Language::title).collect();
    format!("Run, test, compare and debug {} programs", listed(&titles))
}

#[derive(Debug, Parser)]
#[command(version, about = about(), args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
#[command(after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Run a program (the default)
    Run(RunArgs),
    /// Run programs and check their output
    Test(test::Args),
    /// Run programs on the same input and show them side by side
    Compare(compare::Args),
    /// Run lines as you type them
    Repl(repl::Args),
    /// Step through a program, forward and backward
    Debug(debug::Args),
    /// Run a program, and show how often each part of it ran
    Profile(profile::Args),
    /// Find mistakes without running
    Check(check::Args),
    /// Mend ragged Merriment codeboxes
    Fmt(fmt::Args),
    /// Make a short program that writes a text
    Generate(generate::Args),
    /// Serve an editor, as a language server
    Lsp(lsp::Args),
    /// Compare the languages, or list the operators of one
    Langs(langs::Args),
    /// List the example programs, or print one
    Examples(examples::Args),
    /// Write a built-in suite or the bundled libraries to a folder
    Export(export::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print a man page
    Man,
}

/// Does what the command line asks for.
pub fn main() -> Result<Status> {
    let cli = match parse(&std::env::args_os().collect::<Vec<_>>())? {
        Ok(cli) => cli,
        Err(error) => return explain(error),
    };
    match cli.command.unwrap_or(Command::Run(cli.run)) {
        Command::Run(args) if args.has_no_program() => run_without_program(args),
        Command::Run(args) => run::main(&args),
        Command::Test(args) => test::main(&args),
        Command::Compare(args) => compare::main(&args),
        Command::Repl(args) => repl::main(&args),
        Command::Debug(args) => debug::main(&args),
        Command::Profile(args) => profile::main(&args),
        Command::Check(args) => check::main(&args),
        Command::Fmt(args) => fmt::main(&args),
        Command::Generate(args) => generate::main(&args),
        Command::Lsp(args) => lsp::main(&args),
        Command::Langs(args) => langs::main(&args),
        Command::Examples(args) => examples::main(&args),
        Command::Export(args) => export::main(&args),
        Command::Man => man::main(Cli::command()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "esorun", &mut script);
            console::write(&script)?;
            Ok(Status::Success)
        }
    }
}

/// Parses the command line. If it cannot work as it stands, [`usage`] tries to find what was meant.
fn parse(arguments: &[OsString]) -> Result<Result<Cli, clap::Error>> {
    if let Some(run) = usage::giving_way(Cli::command, arguments) {
        return Ok(Cli::try_parse_from(run));
    }
    let parsed = Cli::try_parse_from(arguments);
    let works = match &parsed {
        Ok(cli) => cli.run.file.as_ref().is_none_or(|file| file.is_file()),
        Err(error) => !error.use_stderr(),
    };
    if works {
        return Ok(parsed);
    }
    Ok(usage::reconsider(Cli::command(), arguments)?.map_or(parsed, Cli::try_parse_from))
}

/// With nothing to run, a language starts its REPL, and no language shows the help.
fn run_without_program(RunArgs { input, program, .. }: RunArgs) -> Result<Status> {
    if program.arguments.language().is_some() {
        return repl::main(&repl::Args { file: None, input, program });
    }
    console::print(&Cli::command().render_help().ansi().to_string())?;
    Ok(Status::Success)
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
