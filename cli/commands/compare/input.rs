//! The one input that all compared programs read.

use std::io::{IsTerminal, stdin};
use std::path::Path;
use std::sync::mpsc;

use anyhow::{Result, anyhow};
use esorun_common::Io;

use crate::options::limits::Limits;
use crate::system::program;

#[derive(Debug)]
pub struct SharedInput<'a> {
    limits: &'a Limits,
    /// Standard input is left alone until a program reads. An error is kept for the later ones.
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
        let bytes = given.filter(|&path| path != "-").map(|path| read(path, limits)).transpose()?;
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

pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    limits.whole_input(|most| program::read_file(path, most))
}

fn piped(limits: &Limits) -> Result<Vec<u8>> {
    if stdin().is_terminal() {
        return Ok(Vec::new());
    }
    limits.whole_input(|most| {
        let (sender, receiver) = mpsc::channel();
        std::thread::Builder::new().spawn(move || sender.send(program::read_stdin(most)))?;
        let read = receiver.recv_timeout(limits.timeout.unwrap_or_default());
        read.map_err(|_| anyhow!("standard input did not end within --timeout"))?
    })
}
