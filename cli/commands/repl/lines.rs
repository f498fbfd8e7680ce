//! Lines from an editor on a terminal, or from a pipe.

use std::io::{BufRead, IsTerminal, Read, stdin};

use anyhow::{Context as _, Result};
use esorun_toolkit::Machine;
use esorun_toolkit::internal::{COMMANDS, decode, is_hidden};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{Behavior, CompletionType, Config, Context, Editor, Helper};

#[derive(Debug, PartialEq, Eq)]
pub enum Line {
    Text(String),
    Interrupted,
    End,
}

pub struct Lines {
    editor: Option<Editor<Words, DefaultHistory>>,
    /// The longest line taken from a pipe.
    limit: usize,
}

impl Lines {
    pub fn new(limit: usize) -> Result<Self> {
        let config =
            Config::builder().completion_type(CompletionType::List).behavior(Behavior::PreferTerm);
        let editor = stdin()
            .is_terminal()
            .then(|| Editor::with_config(config.auto_add_history(true).build()));
        Ok(Self { editor: editor.transpose().context("cannot use the terminal")?, limit })
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// Reads a line, and offers to complete the words that `machine` knows.
    pub fn code(&mut self, prompt: &str, machine: &dyn Machine) -> Result<Line> {
        if let Some(editor) = &mut self.editor {
            let mut words = machine.vocabulary();
            words.retain(|word| !word.contains(is_hidden));
            words.extend(COMMANDS.map(Into::into));
            words.sort();
            words.dedup();
            editor.set_helper(Some(Words(words)));
        }
        self.read(prompt)
    }

    pub fn read(&mut self, prompt: &str) -> Result<Line> {
        let Some(editor) = &mut self.editor else { return self.piped() };
        match editor.readline(prompt) {
            Ok(line) => Ok(Line::Text(line)),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(ReadlineError::Interrupted) => Ok(Line::Interrupted),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                Ok(Line::Interrupted)
            }
            Err(error) => Err(error).context("cannot read the terminal"),
        }
    }

    fn piped(&self) -> Result<Line> {
        let mut bytes = Vec::new();
        stdin()
            .lock()
            .take(self.limit as u64 + 1)
            .read_until(b'\n', &mut bytes)
            .context("cannot read standard input")?;
        let line = decode("<stdin>", bytes, self.limit)?;
        Ok(match line.text() {
            "" => Line::End,
            text => Line::Text(text.strip_suffix('\n').unwrap_or(text).into()),
        })
    }
}

/// What Tab can complete to.
struct Words(Vec<String>);

impl Helper for Words {}
impl Highlighter for Words {}
impl Validator for Words {}

impl Hinter for Words {
    type Hint = String;
}

impl Completer for Words {
    type Candidate = String;

    /// A word may follow a prefix such as `@`, so if nothing fits, its first character is passed over.
    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..cursor].rsplit(char::is_whitespace).next().unwrap_or_default();
        let stems = [Some(typed), typed.strip_prefix(|c: char| c.is_ascii_punctuation())];
        let mut offers = stems.into_iter().flatten().map(|stem| {
            (
                cursor - stem.len(),
                self.0.iter().filter(|word| word.starts_with(stem)).cloned().collect::<Vec<_>>(),
            )
        });
        Ok(offers.find(|(_, words)| !words.is_empty()).unwrap_or((cursor, Vec::new())))
    }
}
