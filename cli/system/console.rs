//! Standard output and standard error. Nothing here panics when one is closed or full.

use std::io::{self, ErrorKind, IsTerminal, Write};

use anyhow::{Context, Result};
use esorun_toolkit::Event;
use esorun_toolkit::internal::text::visible;
use same_file::Handle;

use super::nonblocking::Blocking;
use super::utf8_only::Utf8Only;
use crate::show::diagnostic::render;
use crate::show::style::plain;

const CANNOT_WRITE: &str = "cannot write the output";

/// Writes exact bytes to standard output. Only a Windows console gets replacements for some.
pub fn write(bytes: &[u8]) -> Result<()> {
    let text = takes_only_utf8().then(|| String::from_utf8_lossy(bytes));
    let bytes = text.as_ref().map_or(bytes, |text| text.as_bytes());
    let mut out = Blocking(io::stdout().lock());
    out.write_all(bytes).and_then(|()| out.flush()).context(CANNOT_WRITE)
}

fn takes_only_utf8() -> bool {
    cfg!(windows) && io::stdout().is_terminal()
}

/// Writes a report to standard output, in colour if that is a terminal.
pub fn print(text: &str) -> Result<()> {
    match anstream::stdout().current_choice() {
        anstream::ColorChoice::Never => write(plain(text).as_bytes()),
        _ => write(text.as_bytes()),
    }
}

/// Whether a write failed because its reader has gone.
pub fn is_closed(error: &anyhow::Error) -> bool {
    error.downcast_ref().map(io::Error::kind) == Some(ErrorKind::BrokenPipe)
}

/// Writes the report of a verdict. A reader who leaves early does not change the exit status.
pub fn print_verdict(text: &str) -> Result<()> {
    print(text).or_else(unless_closed)
}

/// Passes `error` on, unless it only says that the reader has gone.
pub fn unless_closed(error: anyhow::Error) -> Result<()> {
    if is_closed(&error) { Ok(()) } else { Err(error) }
}

/// Writes a line to standard error, in colour if that is a terminal.
pub fn say(text: &str) {
    let line = match anstream::stderr().current_choice() {
        anstream::ColorChoice::Never => plain(text) + "\n",
        _ => format!("{text}\n"),
    };
    // There is nowhere left to report a failure.
    let _ = write_error(&line);
}

/// Writes exact text to standard error.
pub fn write_error(text: &str) -> io::Result<()> {
    Blocking(io::stderr().lock()).write_all(text.as_bytes())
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
    /// A program may write the bytes of one character at different times.
    text: Utf8Only,
}

impl Drop for Console {
    fn drop(&mut self) {
        self.end_character();
    }
}

impl Console {
    pub fn show(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Output(bytes) => {
                self.mid_line = bytes.last() != Some(&b'\n');
                return if takes_only_utf8() {
                    write(self.text.push(bytes).as_bytes())
                } else {
                    write(bytes)
                };
            }
            Event::Warning(warning) => self.say(&render(warning)),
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
        if self.take_open_line() && are_both_terminals() {
            say("");
        }
    }

    /// Whether the output stops in the middle of a line, which is then the caller's to end.
    pub fn take_open_line(&mut self) -> bool {
        self.end_character();
        std::mem::take(&mut self.mid_line)
    }

    fn end_character(&mut self) {
        if let Some(replacement) = self.text.finish() {
            // If the console is gone, the next write or the exit status will say so.
            let _ = write(replacement.to_string().as_bytes());
        }
    }
}

fn are_both_terminals() -> bool {
    io::stdout().is_terminal() && io::stderr().is_terminal()
}

/// Whether standard output and standard error lead to one place: a terminal, or as after `2>&1`.
pub fn streams_are_joined() -> bool {
    let are_one_file = || matches!((Handle::stdout(), Handle::stderr()), (Ok(a), Ok(b)) if a == b);
    // Only Unix gives each pipe an identity of its own.
    are_both_terminals() || (cfg!(unix) && are_one_file())
}
