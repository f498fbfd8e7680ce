//! Gathering lines until they make a command, or source that can run.

use esorun_common::Source;

use super::context::Context;
use super::evaluator::Repl;

const HELP: &str = "#!help";
const RESET: &str = "#!reset";
const QUIT: &str = "#!quit";
pub const COMMANDS: [&str; 3] = [HELP, RESET, QUIT];

/// What the lines so far ask of the front end.
#[derive(Debug)]
pub enum Request {
    /// Read on.
    Nothing,
    Run(Source),
    Help,
    Reset,
    Quit,
}

#[derive(Debug, Default)]
pub struct Entries {
    /// The lines of an entry that is still open, each with its line end.
    open: String,
    /// How many entries are complete.
    count: usize,
}

impl Entries {
    /// Whether the next line goes on with an entry.
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// What the next line will follow.
    pub fn context(&self, repl: &Repl) -> Context {
        repl.context.with_open(&self.open)
    }

    /// Takes a line, without its line end.
    pub fn add(&mut self, line: &str, repl: &Repl) -> Request {
        if !self.is_open() {
            match line.trim_end() {
                HELP => return Request::Help,
                RESET => return Request::Reset,
                QUIT => return Request::Quit,
                _ if line.is_empty() => return Request::Nothing,
                _ => {}
            }
        }
        self.open.push_str(line);
        self.open.push('\n');
        let source = self.source();
        // An entry that is too large to load gets its error now.
        let is_huge = self.open.len() > repl.limits().source_bytes();
        if is_huge || repl.is_complete(&source) { self.close(source) } else { Request::Nothing }
    }

    /// Takes the end of the input. An open entry runs as it is, so that its error shows.
    pub fn end(&mut self) -> Request {
        if self.is_open() { self.close(self.source()) } else { Request::Quit }
    }

    /// Drops the open entry.
    pub fn abandon(&mut self) {
        self.open.clear();
    }

    fn source(&self) -> Source {
        Source::new(format!("<entry {}>", self.count + 1), self.open.trim_end_matches('\n'))
    }

    fn close(&mut self, source: Source) -> Request {
        self.open.clear();
        self.count += 1;
        Request::Run(source)
    }
}
