//! The standard streams. Nothing here panics when one is closed or full.

use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::Path;

use anyhow::{Context, Result};
use esorun_common::engine::visible;
use esorun_common::{Event, Io};

use crate::show::message;
use crate::system::program::open_file;

const CANNOT_WRITE: &str = "cannot write the output";
/// Bytes of input read at a time.
const CHUNK: usize = 64 << 10;

/// Writes exact bytes to standard output.
pub fn write(bytes: &[u8]) -> Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush()).context(CANNOT_WRITE)
}

/// Writes a report to standard output, in colour if that is a terminal.
pub fn print(text: &str) -> Result<()> {
    match anstream::stdout().current_choice() {
        anstream::ColorChoice::Never => write(message::plain(text).as_bytes()),
        _ => write(text.as_bytes()),
    }
}

/// Whether a write failed because its reader has gone.
pub fn is_closed(error: &anyhow::Error) -> bool {
    error.downcast_ref().map(io::Error::kind) == Some(ErrorKind::BrokenPipe)
}

/// Writes the report of a verdict. A reader who leaves early does not change the exit status.
pub fn print_verdict(text: &str) -> Result<()> {
    print(text).or_else(|error| if is_closed(&error) { Ok(()) } else { Err(error) })
}

/// Writes a line to standard error, in colour if that is a terminal.
pub fn say(text: &str) {
    let line = match anstream::stderr().current_choice() {
        anstream::ColorChoice::Never => message::plain(text) + "\n",
        _ => format!("{text}\n"),
    };
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(line.as_bytes());
}

/// The columns that a report may fill.
pub fn width() -> usize {
    let given = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let measured =
        || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
    given.or_else(measured).unwrap_or(100).clamp(20, 1000)
}

/// Shows what a running program produces.
#[derive(Debug, Default)]
pub struct Console {
    /// Whether the output so far stops in the middle of a line.
    mid_line: bool,
}

impl Console {
    pub fn show(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Output(bytes) => {
                self.mid_line = bytes.last() != Some(&b'\n');
                return write(bytes);
            }
            Event::Warning(warning) => self.say(&message::render(warning)),
            Event::Notice(line) => self.say(&visible(line)),
            _ => {}
        }
        Ok(())
    }

    /// Like [`say`], but on a terminal it starts on a line of its own.
    pub fn say(&mut self, text: &str) {
        self.end_line();
        say(text);
    }

    pub fn end_line(&mut self) {
        if std::mem::take(&mut self.mid_line)
            && io::stdout().is_terminal()
            && io::stderr().is_terminal()
        {
            say("");
        }
    }
}

/// Where a running program's input comes from.
pub struct Input(Box<dyn Read>);

impl Input {
    /// A file, or standard input.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        Ok(Self(match path.filter(|&path| path != "-") {
            Some(path) => Box::new(open_file(path)?),
            None => Box::new(io::stdin()),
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
