//! The files that are built into esorun, by name.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use esorun_stdlib::{MAENTWROG_PRELUDE, MERRIMENT, MIRTH_PRELUDE};

use crate::conformance;
use crate::gallery::{Task, hint_for};
use crate::suite::Suite;
use crate::tree::memory::MemoryTree;

/// A folder that is built in.
#[derive(Clone, Copy, Debug)]
pub enum BuiltIn {
    /// One subfolder for each task.
    Gallery,
    Task(Task),
    /// The texts of the cases are a field, and not a constant that `files` reads. The playground never
    /// makes this variant, so the linker can leave the texts out of its download.
    Conformance(&'static [&'static str]),
    /// The bundled libraries. They have no cases, so they are no suite.
    Stdlib,
}

impl BuiltIn {
    pub fn suites() -> impl Iterator<Item = Self> {
        let whole_suites = [Self::Gallery, Self::Conformance(conformance::TEXTS)];
        whole_suites.into_iter().chain(Task::all().map(Self::Task))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Self::suites().chain([Self::Stdlib])
    }

    /// The one of `candidates` that is called `name`. The error is a hint.
    pub fn among(candidates: impl Iterator<Item = Self>, name: &str) -> Result<Self, String> {
        let candidates: Vec<_> = candidates.collect();
        candidates
            .iter()
            .copied()
            .find(|candidate| candidate.name() == name)
            .ok_or_else(|| hint_for(name, candidates.iter().map(|candidate| candidate.name())))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gallery => "gallery",
            Self::Task(task) => task.name(),
            Self::Conformance(_) => "conformance",
            Self::Stdlib => "stdlib",
        }
    }

    /// The path of each file within the folder, and its contents.
    pub fn files(self) -> Vec<(PathBuf, Cow<'static, [u8]>)> {
        match self {
            Self::Gallery => {
                let files = Task::all().flat_map(Task::files);
                files
                    .map(|file| (Path::new(file.task).join(file.name), file.contents.into()))
                    .collect()
            }
            Self::Task(task) => {
                task.files().iter().map(|file| (file.name.into(), file.contents.into())).collect()
            }
            Self::Conformance(texts) => {
                let files = conformance::files(texts).into_iter();
                files.map(|(path, contents)| (path, contents.into())).collect()
            }
            Self::Stdlib => {
                let modules = MERRIMENT.iter().map(|&(name, text)| (format!("{name}.merry"), text));
                let preludes = [("prelude.mw", MAENTWROG_PRELUDE), ("prelude.mrth", MIRTH_PRELUDE)];
                let all = modules.chain(preludes.map(|(name, text)| (name.into(), text)));
                all.map(|(name, text)| (name.into(), text.as_bytes().into())).collect()
            }
        }
    }

    /// Its files as a suite in `folder`, which may be empty. Its programs can import none of the user's
    /// modules.
    pub fn suite_in(self, folder: &Path) -> Suite {
        let mut tree = MemoryTree::default();
        for (path, contents) in self.files() {
            // No two of its files have the same path, so this cannot fail.
            let _ = tree.add_file(&folder.join(path), contents);
        }
        Suite::at(Arc::new(tree), &[folder.into()]).built_in_as(self.name())
    }
}
