//! The one input that all compared programs read.

use std::io::{IsTerminal, stdin};
use std::path::Path;
use std::sync::mpsc;

use anyhow::{Context, Result, anyhow, bail};
use esorun_common::Io;

use crate::limits::Limits;
use crate::program;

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

/// The input is kept in memory, so the memory limit bounds it.
fn bounded(bytes: Vec<u8>, limits: &Limits) -> Result<Vec<u8>> {
    if bytes.len() > limits.settings(0).max_memory {
        bail!("the input is larger than --max-memory");
    }
    Ok(bytes)
}

pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    bounded(program::read_file(path, limits.settings(0).max_memory)?, limits)
}

fn piped(limits: &Limits) -> Result<Vec<u8>> {
    if stdin().is_terminal() {
        return Ok(Vec::new());
    }
    let ((sender, receiver), most) = (mpsc::channel(), limits.settings(0).max_memory);
    std::thread::Builder::new()
        .spawn(move || sender.send(program::read_up_to(stdin(), 0, most)))?;
    let read = receiver.recv_timeout(limits.timeout.unwrap_or_default());
    let read = read.map_err(|_| anyhow!("standard input did not end within --timeout"))?;
    bounded(read.context("cannot read standard input")?, limits)
}
