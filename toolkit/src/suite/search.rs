//! Finding the programs in a tree.

use std::collections::{HashMap, HashSet, VecDeque};
use std::ffi::OsStr;
use std::hash::Hash;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use esorun_common::engine::Fault;

use super::catalog::Catalog;
use crate::language::Language;
use crate::tree::{EntryKind, Identity, Tree, is_hidden, tidy, unreadable};

/// A program, or a place that may hold one and cannot be read.
#[derive(Clone, Debug)]
pub struct Found {
    pub path: PathBuf,
    /// Whether its own path was given. If not, it was found in a folder.
    pub is_given: bool,
    /// Why the search could not look at it.
    pub obstacle: Option<Fault>,
    pub(super) is_link: bool,
    /// `None` for a name that leads nowhere.
    identity: Option<Identity>,
}

/// What is the same for every name of one program. One file in two languages is two programs.
pub type ProgramKey = (Result<Identity, PathBuf>, Option<&'static str>);

impl Found {
    fn new(path: &Path, identity: io::Result<Identity>, is_link: bool) -> Self {
        let obstacle = identity.as_ref().err().map(|cause| unreadable(path, cause));
        Self { path: path.into(), is_given: false, obstacle, is_link, identity: identity.ok() }
    }

    fn given(tree: &dyn Tree, path: &Path) -> Self {
        let identity = tree.identity(path);
        // A front end may have a meaning for such a name, as the command line has for `-`.
        let is_missing = identity.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotFound);
        let found = Self::new(path, identity, tree.is_link(path));
        Self { is_given: true, obstacle: found.obstacle.filter(|_| !is_missing), ..found }
    }

    /// The path of a program to open, or why there is none.
    pub fn program(&self) -> Result<&Path, Fault> {
        self.obstacle.clone().map_or(Ok(&self.path), Err)
    }

    /// The place of its language in the table of languages, if its extension names one.
    pub fn language_rank(&self) -> Option<usize> {
        Language::all().iter().position(|language| Language::of(&self.path) == Some(language))
    }

    pub(super) fn program_key(&self) -> ProgramKey {
        let file = self.identity.clone().ok_or_else(|| tidy(&self.path).into());
        (file, Language::of(&self.path).map(Language::name))
    }
}

/// All that a search came upon.
#[derive(Debug, Default)]
pub struct SearchResults {
    /// Each program, under every name that it has.
    pub found: Vec<Found>,
    /// The folders that were searched, as they stand before the names of their files.
    pub folders: HashSet<PathBuf>,
    /// The files and folders that were passed over, since their names start with a dot.
    pub hidden: Vec<PathBuf>,
    /// The files of the searched folders, and those named like a program that was given.
    pub catalog: Catalog,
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
pub fn search(tree: &dyn Tree, paths: &[PathBuf], depth: usize) -> SearchResults {
    let (waiting, searched, found, results) = Default::default();
    let mut search = Search { tree, waiting, searched, found, results };
    for (given, path) in paths.iter().enumerate() {
        if tree.is_folder(path) {
            search.waiting.push_back(Folder { given, path: path.clone(), depth });
        } else {
            search.found.push((given, Found::given(tree, path)));
        }
    }
    while let Some(folder) = search.waiting.pop_front() {
        search.walk(folder);
    }
    search.list_beside_given_programs();
    search.found.sort_by(|(a, first), (b, second)| (a, &first.path).cmp(&(b, &second.path)));
    let found = search.found.into_iter().map(|(_, found)| found).collect();
    SearchResults { found, ..search.results }
}

struct Folder {
    /// Which of the given paths led to it.
    given: usize,
    path: PathBuf,
    /// Levels left to search.
    depth: usize,
}

struct Search<'a> {
    tree: &'a dyn Tree,
    /// Links to folders wait their turn here, so that a folder is met by its real name if it can be.
    waiting: VecDeque<Folder>,
    /// No folder is searched twice, which also ends every loop of links.
    searched: HashSet<Identity>,
    /// Each with the index of the given path that led to it.
    found: Vec<(usize, Found)>,
    results: SearchResults,
}

impl Search<'_> {
    /// Searches `top` and the real folders inside it.
    fn walk(&mut self, top: Folder) {
        let mut folders = vec![top];
        while let Some(Folder { given, path: folder, depth }) = folders.pop() {
            let mut subfolders = Vec::new();
            for (path, kind) in self.enter(given, &folder) {
                let depth = depth - 1;
                if is_file(self.tree, &path, kind) {
                    self.results.catalog.add_file(path.clone());
                }
                match kind {
                    _ if is_hidden(&path) => self.results.hidden.push(path),
                    EntryKind::Folder if depth > 0 => {
                        subfolders.push(Folder { given, path, depth })
                    }
                    EntryKind::File if Language::of(&path).is_some() => {
                        self.found
                            .push((given, Found::new(&path, self.tree.identity(&path), false)));
                    }
                    EntryKind::Link => self.follow(given, path, depth),
                    _ => {}
                }
            }
            folders.extend(subfolders.into_iter().rev());
        }
    }

    /// The entries of `folder` in order of name, or none if it has been searched before.
    fn enter(&mut self, given: usize, folder: &Path) -> Vec<(PathBuf, EntryKind)> {
        // A folder that cannot be identified counts as new, so that listing it reports the error.
        if self.tree.identity(folder).is_ok_and(|identity| !self.searched.insert(identity)) {
            return Vec::new();
        }
        self.results.folders.insert(as_parent(folder).into());
        let mut entries = self.tree.list(folder).unwrap_or_else(|error| {
            self.found.push((given, Found::new(tidy(folder), Err(error), false)));
            Vec::new()
        });
        entries.sort_by(|(a, _), (b, _)| a.cmp(b));
        entries.into_iter().map(|(name, kind)| (as_parent(folder).join(name), kind)).collect()
    }

    /// Takes in a link. If it leads to a folder, that has `depth` levels left to search.
    fn follow(&mut self, given: usize, link: PathBuf, depth: usize) {
        let is_program = Language::of(&link).is_some();
        let identity = match self.tree.target(&link) {
            Ok(EntryKind::Folder) if depth > 0 => {
                return self.waiting.push_back(Folder { given, path: link, depth });
            }
            Ok(EntryKind::File) if is_program => self.tree.identity(&link),
            Err(error) if is_program => Err(error),
            // It may lead to a folder.
            Err(error) if depth > 0 && error.kind() == ErrorKind::PermissionDenied => Err(error),
            _ => return,
        };
        self.found.push((given, Found::new(&link, identity, true)));
    }

    /// A program that was given counts as one whatever its extension. If its folder was not searched,
    /// only the files that are named like it are listed there.
    fn list_beside_given_programs(&mut self) {
        let SearchResults { folders, catalog, .. } = &mut self.results;
        let given = self.found.iter().filter(|(_, found)| found.is_given);
        let mut prefixes: HashMap<&Path, HashSet<&OsStr>> = HashMap::new();
        for program in given.flat_map(|(_, found)| found.program()) {
            catalog.add_program(tidy(program));
            if let Some((folder, prefix)) =
                program.parent().map(as_parent).zip(program.file_prefix())
                && !folders.contains(folder)
            {
                prefixes.entry(folder).or_default().insert(prefix);
            }
        }
        for (folder, prefixes) in prefixes {
            for (name, kind) in self.tree.list(folder).unwrap_or_default() {
                let path = folder.join(name);
                if path.file_prefix().is_some_and(|prefix| prefixes.contains(prefix))
                    && is_file(self.tree, &path, kind)
                {
                    catalog.add_file(path);
                }
            }
        }
    }
}

/// [`Tree::has_file`], for an entry whose `kind` is known.
fn is_file(tree: &dyn Tree, path: &Path, kind: EntryKind) -> bool {
    kind == EntryKind::File || (kind == EntryKind::Link && tree.has_file(path))
}

/// `folder` as it stands before the names of its files, where the current one is left out.
fn as_parent(folder: &Path) -> &Path {
    folder.strip_prefix(".").unwrap_or(folder)
}
