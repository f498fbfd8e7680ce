//! A program's input, as it is needed or all at once.

use std::io::{self, ErrorKind, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};
use esorun_toolkit::{Io, Limits};

use super::files::{open_file, read_file, read_stdin};
use super::nonblocking::Blocking;

/// Bytes of input read at a time.
const CHUNK: usize = 64 << 10;

/// Where a running program's input comes from.
pub struct Input(Box<dyn Read>);

impl Input {
    /// A file, or standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        Ok(Self(match path.filter(|&path| path != "-") {
            Some(path) => Box::new(Blocking(open_file(path)?)),
            None => Box::new(Blocking(io::stdin())),
        }))
    }

    pub fn empty() -> Self {
        Self(Box::new(io::empty()))
    }

    /// Waits for more input, and hands it over or marks its end.
    pub fn supply(&mut self, io: &mut Io) -> Result<()> {
        let mut buffer = [0; CHUNK];
        match self.0.read(&mut buffer) {
            Ok(0) => io.close(),
            Ok(length) => io.give(&buffer[..length]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error).context("cannot read the input"),
        }
        Ok(())
    }
}

/// All of a file. It is kept in memory, so that limit bounds it.
pub fn whole_file(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    within_memory(read_file(path, limits.memory_bytes())?, limits)
}

/// The same for standard input.
pub fn whole_stdin(limits: &Limits) -> Result<Vec<u8>> {
    within_memory(read_stdin(limits.memory_bytes())?, limits)
}

fn within_memory(bytes: Vec<u8>, limits: &Limits) -> Result<Vec<u8>> {
    if bytes.len() > limits.memory_bytes() {
        bail!("the input is larger than --max-memory");
    }
    Ok(bytes)
}
