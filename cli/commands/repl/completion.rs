//! What the line editor knows of the language: colours, and completion with Tab.

use std::borrow::Cow;

use esorun_toolkit::internal::description::SemanticToken;
use esorun_toolkit::internal::repl::{COMMANDS, Context, Entries, Repl};
use esorun_toolkit::internal::text::is_hidden;
use rustyline::Helper;
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;

use crate::show::style::of_role;

/// Bytes of the longest line that gets colours. Each key draws such a line again.
const MAX_COLOURED: usize = 400;

/// The default one, for a program's input, does nothing.
#[derive(Default)]
pub struct LineHelper {
    /// What Tab can complete to.
    words: Vec<String>,
    /// `None` if there are to be no colours.
    context: Option<Context>,
}

impl LineHelper {
    pub fn new(repl: &Repl, entries: &Entries) -> Self {
        let mut words = repl.machine().vocabulary();
        words.retain(|word| !word.contains(is_hidden));
        words.extend(COMMANDS.map(Into::into));
        words.sort();
        words.dedup();
        let wants_colour = anstream::stderr().current_choice() != anstream::ColorChoice::Never;
        Self { words, context: wants_colour.then(|| entries.context(repl)) }
    }

    fn context_for(&self, line: &str) -> Option<&Context> {
        self.context.as_ref().filter(|_| line.len() <= MAX_COLOURED)
    }
}

impl Helper for LineHelper {}
impl Validator for LineHelper {}

impl Highlighter for LineHelper {
    fn highlight<'l>(&self, line: &'l str, _cursor: usize) -> Cow<'l, str> {
        let is_command = COMMANDS.contains(&line.trim_end());
        let Some(context) = self.context_for(line).filter(|_| !is_command) else {
            return line.into();
        };
        let mut coloured = String::new();
        let mut done = 0;
        for SemanticToken { range, role, .. } in context.describe(line) {
            let style = of_role(role);
            coloured += &line[done..range.start];
            done = range.end;
            coloured += &format!("{style}{}{style:#}", &line[range]);
        }
        (coloured + &line[done..]).into()
    }

    fn highlight_char(&self, line: &str, _cursor: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor && self.context_for(line).is_some()
    }
}

impl Hinter for LineHelper {
    type Hint = String;
}

impl Completer for LineHelper {
    type Candidate = String;

    /// A word may follow a prefix such as `@`, so if nothing fits, its first character is passed over.
    ///
    /// A terminal may send a paste as keys. So that its tabs are kept, Tab stands for itself wherever
    /// there is no unfinished word.
    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..cursor].rsplit(char::is_whitespace).next().unwrap_or_default();
        let stems = [Some(typed), typed.strip_prefix(|c: char| c.is_ascii_punctuation())];
        for stem in stems.into_iter().flatten() {
            if stem.is_empty() || self.words.iter().any(|word| word == stem) {
                break;
            }
            let offers: Vec<_> =
                self.words.iter().filter(|word| word.starts_with(stem)).cloned().collect();
            if !offers.is_empty() {
                return Ok((cursor - stem.len(), offers));
            }
        }
        Ok((cursor, vec!["\t".into()]))
    }
}
