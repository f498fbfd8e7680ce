//! Keeping the editor's lines from one REPL to the next.

use std::path::{Path, PathBuf};

use anyhow::Result;
use esorun_toolkit::{Diagnostic, Language};
use rustyline::history::{FileHistory, History};

use crate::show::diagnostic::render;
use crate::show::path::name_of;
use crate::system::console;
use crate::system::files::home;

/// Lines kept for each language.
pub const LENGTH: usize = 1000;

/// The file of one language's lines. After a failure it is left alone.
#[derive(Debug, Default)]
pub struct HistoryFile(Option<PathBuf>);

impl HistoryFile {
    /// Adds the earlier lines of `language` to `history`.
    pub fn open(language: &Language, history: &mut FileHistory) -> Self {
        let mut history_file = Self(file_for(language));
        history_file.attempt(|file| if file.exists() { Ok(history.load(file)?) } else { Ok(()) });
        history_file
    }

    /// Stores the new lines at once, so that they outlast a kill, beside those of other REPLs.
    pub fn store(&mut self, history: &mut FileHistory) {
        self.attempt(|file| {
            std::fs::create_dir_all(file.with_file_name(""))?;
            Ok(history.append(file)?)
        });
    }

    fn attempt(&mut self, work: impl FnOnce(&Path) -> Result<()>) {
        if let Some(file) = &self.0
            && let Err(error) = work(file)
        {
            let message = format!("the history is not kept in {}: {error}", name_of(file));
            console::say(&render(&Diagnostic::warning(message)));
            self.0 = None;
        }
    }
}

fn file_for(language: &Language) -> Option<PathBuf> {
    Some(home::state()?.join(format!("{}.history", language.name())))
}
