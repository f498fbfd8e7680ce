//! The `esorun` command: a thin shell around [`esorun_toolkit`].
//!
//! [`commands`] has one module for each subcommand, and [`options`] the flags that they share.
//! [`system`] is the contact with files, streams and the clock, and [`show`] lays out text.

mod commands;
mod options;
mod show;
mod system;

use std::process::ExitCode;

use crate::system::status::report;

fn main() -> ExitCode {
    let status = commands::main().unwrap_or_else(|error| report(&error));
    ExitCode::from(status as u8)
}
