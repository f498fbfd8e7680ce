//! Completion with Tab.

use esorun_toolkit::Machine;
use esorun_toolkit::internal::{COMMANDS, is_hidden};
use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

/// What Tab can complete to.
#[derive(Default)]
pub struct Words(Vec<String>);

impl Words {
    pub fn known_to(machine: &dyn Machine) -> Self {
        let mut words = machine.vocabulary();
        words.retain(|word| !word.contains(is_hidden));
        words.extend(COMMANDS.map(Into::into));
        words.sort();
        words.dedup();
        Self(words)
    }
}

impl Helper for Words {}
impl Highlighter for Words {}
impl Validator for Words {}

impl Hinter for Words {
    type Hint = String;
}

impl Completer for Words {
    type Candidate = String;

    /// A word may follow a prefix such as `@`, so if nothing fits, its first character is passed over.
    ///
    /// A terminal may send a paste as keys. So that its tabs are kept, Tab stands for itself wherever
    /// there is no unfinished word.
    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..cursor].rsplit(char::is_whitespace).next().unwrap_or_default();
        let stems = [Some(typed), typed.strip_prefix(|c: char| c.is_ascii_punctuation())];
        for stem in stems.into_iter().flatten() {
            if stem.is_empty() || self.0.iter().any(|word| word == stem) {
                break;
            }
            let offers: Vec<_> =
                self.0.iter().filter(|word| word.starts_with(stem)).cloned().collect();
            if !offers.is_empty() {
                return Ok((cursor - stem.len(), offers));
            }
        }
        Ok((cursor, vec!["\t".into()]))
    }
}
