//! The example programs, by task and language.

use std::path::Path;

use esorun_common::engine::suggest;
use esorun_gallery::FILES;
pub use esorun_gallery::File as Example;

use crate::language::Language;

/// A folder of the gallery.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    name: &'static str,
    files: &'static [Example],
}

/// The text of a task's `about.txt`: a summary, and then `language: reason` for each gap.
#[derive(Clone, Copy, Debug)]
pub struct About<'a>(pub &'a str);

impl<'a> About<'a> {
    pub const FILE: &'static str = "about.txt";

    pub fn summary(self) -> &'a str {
        self.0.lines().next().unwrap_or_default().trim()
    }

    /// Why `language` cannot do the task.
    pub fn gap(self, language: &Language) -> Option<&'a str> {
        let mut lines = self.0.lines().filter_map(|line| line.split_once(':'));
        let (_, reason) = lines.find(|(name, _)| name.eq_ignore_ascii_case(language.name()))?;
        Some(reason.trim())
    }
}

impl Task {
    pub fn all() -> impl Iterator<Item = Self> {
        FILES.chunk_by(|a, b| a.task == b.task).map(|files| Self { name: files[0].task, files })
    }

    /// The task called `name`. The error is a hint.
    pub fn named(name: &str) -> Result<Self, String> {
        Self::all()
            .find(|task| task.name() == name)
            .ok_or_else(|| hint_for(name, Self::all().map(Self::name)))
    }

    pub fn name(self) -> &'static str {
        self.name
    }

    pub fn about(self) -> About<'static> {
        About(str::from_utf8(self.contents(About::FILE).unwrap_or_default()).unwrap_or_default())
    }

    pub fn program(self, language: &Language) -> Option<&'static Example> {
        self.files.iter().find(|file| Language::of(Path::new(file.name)) == Some(language))
    }

    /// Everything in its folder: the programs, the files of their cases, and `about.txt`.
    pub fn files(self) -> &'static [Example] {
        self.files
    }

    /// The input that the task comes with.
    pub fn input(self) -> Option<&'static [u8]> {
        self.contents(&format!("{}.in", self.name))
    }

    fn contents(self, name: &str) -> Option<&'static [u8]> {
        self.files.iter().find(|file| file.name == name).map(|file| file.contents)
    }
}

/// The hint for a `name` that is none of the built-in names in `known`.
pub fn hint_for<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    suggest(name, known).unwrap_or("`esorun examples` lists the tasks".into())
}
