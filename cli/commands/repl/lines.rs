//! Lines from an editor on a terminal, or from a pipe.

use std::collections::VecDeque;
use std::io::{BufRead, ErrorKind, IsTerminal, Read, stdin, stdout};

use anyhow::{Context, Result};
use esorun_toolkit::internal::program::decode;
use esorun_toolkit::{Diagnostic, Language};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, CompletionType, Config, Editor};

use super::completion::LineHelper;
use super::history::{self, HistoryFile};
use crate::show::diagnostic::render;
use crate::system::console;
use crate::system::interrupt::Interrupt;
use crate::system::nonblocking;
use crate::system::nonblocking::{Blocking, Direction};
use crate::system::terminal::{Cleanup, Guard};

/// The editor turns bracketed paste on.
const CLEANUP: Cleanup = Cleanup { reset_sequence: "\x1B[?2004l\n", survives_interrupt: true };
/// The values of `TERM` for which rustyline edits nothing, and writes prompts to standard output.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];

#[derive(Debug, PartialEq, Eq)]
pub enum Line {
    Text(String),
    Interrupted,
    End,
}

enum LineSource {
    Editor(Box<Editor<LineHelper, DefaultHistory>>),
    /// A terminal that hands over whole lines.
    PlainTerminal,
    Pipe,
}

pub struct Lines {
    source: LineSource,
    history_file: HistoryFile,
    /// The lines of a paste that have yet to be taken.
    pasted: VecDeque<String>,
    interrupt: Interrupt,
    /// The longest line taken without the editor.
    limit: usize,
    guard: Option<Guard>,
}

impl Lines {
    pub fn new(limit: usize, interrupt: Interrupt) -> Result<Self> {
        let guard = stdin().is_terminal().then(|| Guard::new(stdin(), CLEANUP)).transpose()?;
        let source = match guard.as_ref().map(editor_behaviour) {
            None => LineSource::Pipe,
            Some(None) => LineSource::PlainTerminal,
            Some(Some(way)) => {
                let config = Config::builder()
                    .completion_type(CompletionType::List)
                    .behavior(way)
                    .max_history_size(history::LENGTH)?;
                LineSource::Editor(Box::new(Editor::with_config(config.build())?))
            }
        };
        Ok(Self {
            source,
            history_file: HistoryFile::default(),
            pasted: VecDeque::new(),
            interrupt,
            limit,
            guard,
        })
    }

    pub fn is_interactive(&self) -> bool {
        self.guard.is_some()
    }

    /// Lets an editor's arrow keys reach the lines of earlier sessions in `language`.
    pub fn load_history(&mut self, language: &Language) {
        if let LineSource::Editor(editor) = &mut self.source {
            self.history_file = HistoryFile::open(language, editor.history_mut());
        }
    }

    /// Drops the rest of a paste, as a terminal drops what was typed ahead of Ctrl-C.
    pub fn forget_paste(&mut self) {
        self.pasted.clear();
    }

    /// Reads a line of code. An editor takes help from `helper`, and keeps the line.
    pub fn read_code(&mut self, prompt: &str, helper: impl FnOnce() -> LineHelper) -> Result<Line> {
        self.read(prompt, helper, true)
    }

    /// Reads a line for a running program. It may be a secret, so it is not kept.
    pub fn read_input(&mut self, prompt: &str) -> Result<Line> {
        self.read(prompt, LineHelper::default, false)
    }

    fn read(
        &mut self,
        prompt: &str,
        helper: impl FnOnce() -> LineHelper,
        keep: bool,
    ) -> Result<Line> {
        if let Some(line) = self.pasted.pop_front() {
            return Ok(Line::Text(line));
        }
        let line = match &mut self.source {
            LineSource::Editor(editor) => {
                editor.set_helper(Some(helper()));
                let line = edited(editor, prompt)?;
                if keep
                    && let Line::Text(text) = &line
                    && editor.add_history_entry(text)?
                {
                    self.history_file.store(editor.history_mut());
                }
                line
            }
            LineSource::PlainTerminal => self.typed(prompt)?,
            LineSource::Pipe => self.interrupt.fatal_during(|| self.unedited())?,
        };
        let Line::Text(text) = line else { return Ok(line) };
        self.pasted = text.split_terminator('\n').map(Into::into).collect();
        Ok(Line::Text(self.pasted.pop_front().unwrap_or_default()))
    }

    fn typed(&self, prompt: &str) -> Result<Line> {
        let _ = console::write_error(prompt);
        let line = loop {
            let is_ready = nonblocking::wait(&stdin(), Direction::In);
            if self.interrupt.take() {
                break Line::Interrupted;
            }
            if is_ready {
                break self.unedited()?;
            }
        };
        if !matches!(line, Line::Text(_)) {
            console::say("");
        }
        Ok(line)
    }

    fn unedited(&self) -> Result<Line> {
        let mut bytes = Vec::new();
        let read = Blocking(stdin().lock()).retry(Direction::In, |input| {
            input.take((self.limit + 1 - bytes.len()) as u64).read_until(b'\n', &mut bytes)
        });
        read.context("cannot read standard input")?;
        if bytes.is_empty() {
            return Ok(Line::End);
        }
        let line = decode("<stdin>", bytes, self.limit)?;
        if line.stray_byte().is_some() {
            let warning = Diagnostic::warning("this line is not UTF-8; it is read as Windows-1252");
            console::say(&render(&warning));
        }
        Ok(Line::Text(line.text().into()))
    }
}

/// How the editor reaches the terminal, unless it cannot work or would prompt into a redirected output.
fn editor_behaviour(terminal: &Guard) -> Option<Behavior> {
    let kind = std::env::var("TERM").unwrap_or_default();
    if PLAIN_TERMINALS.iter().any(|plain| plain.eq_ignore_ascii_case(&kind)) {
        None
    } else if terminal.is_own_terminal() {
        Some(Behavior::PreferTerm)
    } else {
        stdout().is_terminal().then_some(Behavior::Stdio)
    }
}

fn edited(editor: &mut Editor<LineHelper, DefaultHistory>, prompt: &str) -> Result<Line> {
    match editor.readline(prompt) {
        Ok(text) => Ok(Line::Text(text)),
        Err(ReadlineError::Eof) => Ok(Line::End),
        Err(ReadlineError::Interrupted) => Ok(Line::Interrupted),
        Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
            let warning = Diagnostic::warning("this line is not UTF-8, so it is dropped");
            console::say(&render(&warning.hint("set the terminal to UTF-8")));
            Ok(Line::Interrupted)
        }
        Err(error) => Err(error).context("cannot read the terminal"),
    }
}
