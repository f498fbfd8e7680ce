//! The list of subcommands. Each declares its own options.

pub mod check;
pub mod compare;
pub mod debug;
pub mod examples;
pub mod fmt;
pub mod langs;
pub mod repl;
pub mod run;
pub mod test;

use clap::{Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  esorun hello.merry                 run a program; its extension names the language
  esorun -l mirth -e '[hi],'         run one given as an argument
  esorun compare fizzbuzz            see one task in every language
  esorun test examples               check programs against their .out files

Exit status: 0 success, 1 the program or a check failed, 2 wrong usage, 3 a limit was reached";

/// Run, test, compare and debug Merriment, Maentwrog, Merthese and Mirth programs
#[derive(Debug, Parser)]
#[command(version, args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
#[command(after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub run: run::Args,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Run a program (the default)
    Run(run::Args),
    /// Run programs and check their output
    Test(test::Args),
    /// Run programs on the same input and show them side by side
    Compare(compare::Args),
    /// Run lines as you type them
    Repl(repl::Args),
    /// Step through a program, forward and backward
    Debug(debug::Args),
    /// Find mistakes without running
    Check(check::Args),
    /// Mend ragged Merriment codeboxes
    Fmt(fmt::Args),
    /// Compare the languages, or list the operators of one
    Langs(langs::Args),
    /// List the example programs, or print one
    Examples(examples::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
