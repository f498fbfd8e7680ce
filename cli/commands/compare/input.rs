//! The one input that all compared programs read.

use std::io::{IsTerminal, stdin};
use std::path::Path;
use std::sync::mpsc;

use anyhow::{Result, anyhow};
use esorun_toolkit::{Io, Limits};

use crate::system::input::{whole_file, whole_stdin};

#[derive(Debug)]
pub struct SharedInput<'a> {
    limits: &'a Limits,
    /// `None` until a program reads, so that standard input is not waited for without need. An
    /// error is kept, for the programs that read later.
    bytes: Option<Result<Vec<u8>, String>>,
    /// What is read if standard input has nothing.
    fallback: Vec<u8>,
}

impl<'a> SharedInput<'a> {
    pub fn new(
        given: Option<&Path>,
        fallback: Option<Vec<u8>>,
        limits: &'a Limits,
    ) -> Result<Self> {
        let bytes =
            given.filter(|&path| path != "-").map(|path| whole_file(path, limits)).transpose()?;
        Ok(Self { limits, bytes: bytes.map(Ok), fallback: fallback.unwrap_or_default() })
    }

    pub fn supply(&mut self, io: &mut Io) -> Result<()> {
        let bytes = self.bytes.get_or_insert_with(|| match piped(self.limits) {
            Ok(bytes) if bytes.is_empty() => Ok(std::mem::take(&mut self.fallback)),
            other => other.map_err(|error| format!("{error:#}")),
        });
        io.give(bytes.as_ref().map_err(|error| anyhow!("{error}"))?);
        io.close();
        Ok(())
    }
}

fn piped(limits: &Limits) -> Result<Vec<u8>> {
    if stdin().is_terminal() {
        return Ok(Vec::new());
    }
    let (sender, receiver) = mpsc::channel();
    let readers_limits = limits.clone();
    std::thread::Builder::new().spawn(move || sender.send(whole_stdin(&readers_limits)))?;
    let read = receiver.recv_timeout(limits.timeout.unwrap_or_default());
    read.map_err(|_| anyhow!("standard input did not end within --timeout"))?
}
