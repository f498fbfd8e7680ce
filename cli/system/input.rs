//! A program's input, as it is needed or all at once.

use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use anyhow::{Context, Result};
use esorun_toolkit::{Io, Limits};

use super::files::{open_file, read_file, read_stdin};
use super::nonblocking::Blocking;
use super::status::as_error;

/// Bytes of input read at a time.
pub const CHUNK: usize = 64 << 10;
/// How long [`BackgroundInput`] waits at a time.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// Where a running program's input comes from.
pub struct Input(Box<dyn Read + Send>);

impl Input {
    /// A file, or standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        Ok(Self(match path.filter(|&path| path != "-") {
            Some(path) => Box::new(Blocking(open_file(path)?)),
            None => Box::new(Blocking(io::stdin())),
        }))
    }

    /// Waits for more input, and hands it over or marks its end.
    pub fn supply(&mut self, io: &mut Io) -> Result<()> {
        self.read(&mut [0; CHUNK]).map(|bytes| give_or_close(io, bytes))
    }

    /// Waits for more input, and returns it. At the end there is none.
    pub fn read<'a>(&mut self, buffer: &'a mut [u8]) -> Result<&'a [u8]> {
        loop {
            match self.0.read(buffer) {
                Ok(length) => return Ok(&buffer[..length]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error).context("cannot read the input"),
            }
        }
    }
}

/// Input that another thread waits for, so that this one can still see Ctrl-C and the clock.
pub struct BackgroundInput {
    /// The other thread reads only when it is asked to, so no input is taken that is not needed.
    requests: Sender<()>,
    /// An answer holds more bytes of input. At the end of the input, it is empty.
    answers: Receiver<Result<Vec<u8>>>,
    is_asked: bool,
}

impl BackgroundInput {
    pub fn new(mut input: Input) -> Result<Self> {
        let ((requests, asked), (answer, answers)) = (mpsc::channel(), mpsc::channel());
        let serve = move || {
            let mut buffer = [0; CHUNK];
            asked.iter().try_for_each(|()| answer.send(input.read(&mut buffer).map(Vec::from))).ok()
        };
        std::thread::Builder::new().spawn(serve).context("cannot start reading the input")?;
        Ok(Self { requests, answers, is_asked: false })
    }

    /// Like [`Input::supply`], but it returns with nothing if no input comes within [`POLL_INTERVAL`].
    pub fn supply(&mut self, io: &mut Io) -> Result<()> {
        if !self.is_asked {
            self.is_asked = self.requests.send(()).is_ok();
        }
        if let Ok(answer) = self.answers.recv_timeout(POLL_INTERVAL) {
            self.is_asked = false;
            give_or_close(io, &answer?);
        }
        Ok(())
    }

    /// Whether the last [`supply`](Self::supply) has returned with nothing.
    pub fn is_waiting(&self) -> bool {
        self.is_asked
    }
}

fn give_or_close(io: &mut Io, bytes: &[u8]) {
    if bytes.is_empty() { io.close() } else { io.give(bytes) }
}

/// All of a file. It is kept in memory, so that limit bounds it.
pub fn whole_file(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    limits.check_input(read_file(path, limits.memory_bytes())?).map_err(as_error)
}

/// The same for standard input.
pub fn whole_stdin(limits: &Limits) -> Result<Vec<u8>> {
    limits.check_input(read_stdin(limits.memory_bytes())?).map_err(as_error)
}
