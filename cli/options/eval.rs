//! `-e`.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use anyhow::Result;
use esorun_toolkit::internal::program::decode;
use esorun_toolkit::{Options, Program};

use crate::system::program;

/// It stands in for a subcommand's argument `file`.
#[derive(Debug, clap::Args)]
pub struct EvalArgs {
    /// The program, as an argument; each further one is another line
    #[arg(short, long, value_name = "CODE", allow_hyphen_values = true, conflicts_with = "file")]
    eval: Vec<OsString>,
}

impl EvalArgs {
    pub fn is_given(&self) -> bool {
        !self.eval.is_empty()
    }

    /// The program that `-e` gives, or else the one in `file`, or else the one on standard input.
    pub fn open(&self, file: Option<&Path>, mut options: Options, limit: usize) -> Result<Program> {
        if !self.is_given() {
            return program::open(file.unwrap_or(Path::new("-")), &options, limit);
        }
        options.dialect.snippet = true;
        let code = self.eval.join(OsStr::new("\n"));
        program::identify(decode("<eval>", code.into_encoded_bytes(), limit)?, &options)
    }
}
