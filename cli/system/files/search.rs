//! Finding the programs in folders.

use std::collections::{HashSet, VecDeque};
use std::hash::Hash;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use esorun_toolkit::Language;
use esorun_toolkit::internal::suite::tidy;
use walkdir::{DirEntry, WalkDir};

use super::identity::Identity;
use crate::show::path::name_of;

/// A program, or a place that may hold one and cannot be read.
#[derive(Debug)]
pub struct Found {
    pub path: PathBuf,
    /// Why the search could not look at it.
    obstacle: Option<io::Error>,
    /// `None` for a name that was given and leads nowhere, such as `-`.
    identity: Option<Identity>,
    pub is_link: bool,
}

/// What is the same for every name of one program. One file in two languages is two programs.
pub type ProgramKey = (Result<Identity, PathBuf>, Option<&'static str>);

impl Found {
    fn given(path: &Path) -> Self {
        let (identity, obstacle) = match Identity::of(path) {
            _ if path == "-" => (None, None),
            Ok(identity) => (Some(identity), None),
            // `--lang` may yet add an extension.
            Err(error) if error.kind() == ErrorKind::NotFound => (None, None),
            Err(error) => (None, Some(error)),
        };
        Self { path: path.into(), obstacle, identity, is_link: path.is_symlink() }
    }

    /// The path of a program to open, or why there is none.
    pub fn program(&self) -> Result<&Path> {
        match &self.obstacle {
            Some(error) => Err(anyhow!("cannot read {}: {error}", name_of(&self.path))),
            None => Ok(&self.path),
        }
    }

    pub fn program_key(&self) -> ProgramKey {
        let file = self.identity.clone().ok_or_else(|| tidy(&self.path).into());
        (file, Language::of(&self.path).map(Language::name))
    }
}

/// All that a search came upon.
#[derive(Debug)]
pub struct SearchResults {
    /// Each program, under every name that it has.
    pub found: Vec<Found>,
    /// The folders that were searched.
    pub folders: Vec<PathBuf>,
}

/// The programs at `paths`, each once. See [`find_all`].
pub fn find(paths: &[PathBuf], depth: usize) -> Vec<Found> {
    once(find_all(paths, depth).found, |found| found.is_link, Found::program_key)
}

/// Of the entries with one `key`, keeps the first that is no symbolic link, or else the first.
pub fn once<T, K: Eq + Hash>(
    entries: Vec<T>,
    is_link: impl Fn(&T) -> bool,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    let mut numbered: Vec<_> = entries.into_iter().enumerate().collect();
    numbered.sort_by_key(|(_, entry)| is_link(entry));
    let mut seen = HashSet::new();
    numbered.retain(|(_, entry)| seen.insert(key(entry)));
    numbered.sort_by_key(|&(number, _)| number);
    numbered.into_iter().map(|(_, entry)| entry).collect()
}

/// Finds each of `paths` that is no folder, and in each folder the files with a language's extension,
/// down to `depth` levels and in order of path. Hidden entries are left out.
pub fn find_all(paths: &[PathBuf], depth: usize) -> SearchResults {
    let mut search = Search::default();
    for (given, path) in paths.iter().enumerate() {
        if path.is_dir() {
            search.waiting.push_back(Folder { given, path: path.clone(), depth });
        } else {
            search.found.push((given, Found::given(path)));
        }
    }
    while let Some(folder) = search.waiting.pop_front() {
        search.walk(&folder);
    }
    search.found.sort_by(|(a, first), (b, second)| (a, &first.path).cmp(&(b, &second.path)));
    let found = search.found.into_iter().map(|(_, found)| found).collect();
    SearchResults { found, folders: search.folders }
}

struct Folder {
    /// Which of the given paths led to it.
    given: usize,
    path: PathBuf,
    /// Levels left to search.
    depth: usize,
}

#[derive(Default)]
struct Search {
    /// Links to folders wait their turn here, so that a folder is met by its real name if it can be.
    waiting: VecDeque<Folder>,
    /// No folder is searched twice, which also ends every loop of links.
    searched: HashSet<Identity>,
    folders: Vec<PathBuf>,
    /// Each with the index of the given path that led to it.
    found: Vec<(usize, Found)>,
}

impl Search {
    fn walk(&mut self, folder: &Folder) {
        if !self.enter(&folder.path) {
            return;
        }
        let walk = WalkDir::new(&folder.path).min_depth(1).max_depth(folder.depth);
        let mut entries = walk.sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {
                    let is_last_level = entry.depth() == folder.depth;
                    if is_hidden(entry.path()) || is_last_level || !self.enter(entry.path()) {
                        entries.skip_current_dir();
                    }
                }
                Ok(entry) if is_hidden(entry.path()) => {}
                Ok(entry) => self.examine(folder, &entry),
                Err(error) => {
                    let path = error.path().unwrap_or(&folder.path).to_owned();
                    let cause = error.into_io_error().unwrap_or(ErrorKind::Other.into());
                    self.add(folder, &path, Err(cause), false);
                }
            }
        }
    }

    /// Notes `folder`, and returns whether it is new. A folder that cannot be identified counts as
    /// new, so that the search tries to read it and reports the error.
    fn enter(&mut self, folder: &Path) -> bool {
        let is_new = Identity::of(folder).map_or(true, |identity| self.searched.insert(identity));
        if is_new {
            self.folders.push(folder.into());
        }
        is_new
    }

    /// Takes in an entry that is no folder, though it may be a link to one.
    fn examine(&mut self, folder: &Folder, entry: &DirEntry) {
        let path = entry.path();
        let is_link = entry.path_is_symlink();
        let is_program = Language::of(path).is_some();
        if !is_program && !is_link {
            return;
        }
        let depth = folder.depth - entry.depth();
        match path.metadata() {
            Ok(target) if target.is_dir() && depth > 0 => {
                self.waiting.push_back(Folder { given: folder.given, path: path.into(), depth });
            }
            Ok(target) if target.is_file() && is_program => {
                self.add(folder, path, Identity::of(path), is_link);
            }
            Err(error) if is_program => self.add(folder, path, Err(error), is_link),
            // It may lead to a folder.
            Err(error) if depth > 0 && error.kind() == ErrorKind::PermissionDenied => {
                self.add(folder, path, Err(error), is_link);
            }
            _ => {}
        }
    }

    fn add(&mut self, folder: &Folder, path: &Path, identity: io::Result<Identity>, is_link: bool) {
        let (identity, obstacle) = match identity {
            Ok(identity) => (Some(identity), None),
            Err(error) => (None, Some(error)),
        };
        let found = Found { path: tidy(path).into(), obstacle, identity, is_link };
        self.found.push((folder.given, found));
    }
}

pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
