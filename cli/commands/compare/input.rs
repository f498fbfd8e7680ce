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
    bytes: Option<Result<Option<Vec<u8>>, String>>,
}

impl<'a> SharedInput<'a> {
    pub fn new(given: Option<&Path>, limits: &'a Limits) -> Result<Self> {
        let file = given.filter(|&path| path != "-");
        let bytes = file.map(|path| whole_file(path, limits)).transpose()?;
        Ok(Self { limits, bytes: bytes.map(|bytes| Ok(Some(bytes))) })
    }

    /// If there is no `--input`, and standard input has nothing, the input is `fallback`.
    pub fn supply(&mut self, io: &mut Io, fallback: &[u8]) -> Result<()> {
        let bytes = self.bytes.get_or_insert_with(|| match piped(self.limits) {
            Ok(bytes) => Ok(Some(bytes).filter(|bytes| !bytes.is_empty())),
            Err(error) => Err(format!("{error:#}")),
        });
        io.give(bytes.as_ref().map_err(|error| anyhow!("{error}"))?.as_deref().unwrap_or(fallback));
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
