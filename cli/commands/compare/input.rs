//! An input that the user gives to all compared programs, in place of that of their case.

use std::io::{IsTerminal, stdin};
use std::path::Path;
use std::sync::mpsc;

use anyhow::{Result, anyhow};
use esorun_toolkit::Limits;
use esorun_toolkit::internal::compare::Input;

use crate::show::path::name_of;
use crate::system::input::{whole_file, whole_stdin};

pub fn file(path: &Path, limits: &Limits) -> Result<Input> {
    Ok(Input { name: Some(name_of(path)), bytes: whole_file(path, limits)? })
}

/// What is piped in, unless that is nothing.
pub fn piped(limits: &Limits) -> Result<Option<Input>> {
    if stdin().is_terminal() {
        return Ok(None);
    }
    let (sender, receiver) = mpsc::channel();
    let readers_limits = limits.clone();
    std::thread::Builder::new().spawn(move || sender.send(whole_stdin(&readers_limits)))?;
    let read = receiver.recv_timeout(limits.timeout.unwrap_or_default());
    let bytes = read.map_err(|_| anyhow!("standard input did not end within --timeout"))??;
    Ok((!bytes.is_empty()).then(|| Input { name: Some("standard input".into()), bytes }))
}
