//! The terminal, for as long as the debugger has it.

use std::io::{self, Stdout, Write, stdout};
use std::mem::ManuallyDrop;
use std::time::Duration;

use crossterm::event::{self, Event};
use crossterm::terminal::{
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, queue};
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

use crate::system::nonblocking::Blocking;
use crate::system::terminal::{Cleanup, Guard, JobControl};

/// After a signal: plain text, no bracketed paste, the main screen and a cursor.
const CLEANUP: Cleanup =
    Cleanup { reset_sequence: "\x1B[0m\x1B[?2004l\x1B[?1049l\x1B[?25h", survives_interrupt: false };
/// Given no time at all, crossterm does not even look for an event.
const SHORTEST_POLL: Duration = Duration::from_micros(100);

pub struct Terminal {
    /// Dropping this would write to standard error, and panic, if the terminal is gone.
    terminal: ManuallyDrop<ratatui::Terminal<CrosstermBackend<Blocking<Stdout>>>>,
    jobs: JobControl,
    _guard: Guard,
}

impl Terminal {
    pub fn open() -> io::Result<Self> {
        let mut terminal = Self {
            _guard: Guard::new(stdout(), CLEANUP)?,
            jobs: JobControl::new()?,
            terminal: ManuallyDrop::new(ratatui::Terminal::new(CrosstermBackend::new(Blocking(
                stdout(),
            )))?),
        };
        terminal.take()?;
        Ok(terminal)
    }

    pub fn draw(&mut self, paint: impl FnOnce(&mut Frame<'_>)) -> io::Result<()> {
        self.terminal.draw(paint).map(drop)
    }

    /// The next event, if one comes within `wait`.
    pub fn event(&self, wait: Duration) -> io::Result<Option<Event>> {
        event::poll(wait.max(SHORTEST_POLL))?.then(event::read).transpose()
    }

    /// Follows the shell's job control, and returns whether the screen must be drawn afresh.
    pub fn follow_job(&mut self, suspend: bool) -> io::Result<bool> {
        let suspend = self.jobs.is_asked_to_stop() || suspend;
        if suspend {
            self.give_back()?;
            self.jobs.stop();
        }
        let was_away = self.jobs.was_resumed() || suspend;
        if was_away {
            // After a SIGSTOP the shell has reset the terminal, but crossterm still believes it to
            // be in raw mode. Turning that off first makes it set the mode again.
            disable_raw_mode()?;
            self.take()?;
        }
        Ok(was_away)
    }

    fn take(&mut self) -> io::Result<()> {
        enable_raw_mode()?;
        let out = self.terminal.backend_mut();
        queue!(out, EnterAlternateScreen)?;
        #[cfg(unix)]
        queue!(out, event::EnableBracketedPaste)?;
        // This clears the screen without asking where the cursor is.
        let size = self.terminal.size()?;
        self.terminal.resize(size.into())
    }

    fn give_back(&mut self) -> io::Result<()> {
        disable_raw_mode()?;
        let out = self.terminal.backend_mut();
        #[cfg(unix)]
        queue!(out, event::DisableBracketedPaste)?;
        queue!(out, LeaveAlternateScreen, cursor::Show)?;
        out.flush()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // A terminal that fails here is gone.
        let _ = self.give_back();
    }
}
