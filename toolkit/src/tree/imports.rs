//! Where Merriment's imports are sought. This is a program's only way to files.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use esorun_common::Source;
use esorun_common::engine::Fault;
use esorun_merriment::Imports;

use super::Tree;

/// Folder entries examined for a suggestion.
const LISTED: usize = 2000;

/// The folders of a tree in which imports are sought.
#[derive(Debug)]
pub struct Folders {
    tree: Arc<dyn Tree>,
    /// The folders that were given with `-I`.
    given: Vec<PathBuf>,
    /// Every path at which an import was sought.
    sought: RefCell<BTreeSet<PathBuf>>,
}

impl Folders {
    pub fn new(tree: Arc<dyn Tree>, given: Vec<PathBuf>) -> Self {
        Self { tree, given, sought: RefCell::default() }
    }

    /// The paths that decided the imports so far, with or without a file there.
    pub fn take_sought(&self) -> BTreeSet<PathBuf> {
        self.sought.take()
    }

    /// The paths at which the module `name` may be, in the order in which they are tried.
    pub fn candidates(&self, name: &str, importer: Option<&Path>) -> impl Iterator<Item = PathBuf> {
        let files = ["merry", "MERRY"].map(|extension| format!("{name}.{extension}"));
        let folders = self.in_order(importer).into_iter();
        folders.flat_map(move |folder| files.each_ref().map(|file| folder.join(file)))
    }

    /// An importer that is a link has two folders: its own, and that of its real file.
    fn in_order(&self, importer: Option<&Path>) -> Vec<PathBuf> {
        let link = importer.filter(|path| self.tree.is_link(path));
        let real = link.and_then(|link| self.tree.real_path(link).ok());
        let beside = importer.into_iter().chain(real.as_deref()).filter_map(Path::parent);
        let given = self.given.iter().map(PathBuf::as_path);
        beside.chain(given).chain([Path::new("")]).map(Into::into).collect()
    }
}

impl Imports for Folders {
    fn find(&self, name: &str, importer: Option<&Path>) -> Option<PathBuf> {
        let mut sought = self.sought.borrow_mut();
        self.candidates(name, importer)
            .inspect(|path| _ = sought.insert(path.clone()))
            .find(|path| self.tree.has_file(path))
    }

    fn identify(&self, path: &Path) -> PathBuf {
        self.tree.real_path(path).unwrap_or_else(|_| path.into())
    }

    fn read(&self, path: &Path, limit: usize) -> Result<Source, Fault> {
        self.tree.source(path, limit)
    }

    fn names(&self, importer: Option<&Path>) -> Vec<String> {
        let folders = self.in_order(importer).into_iter();
        let entries = folders.flat_map(|folder| self.tree.list(&folder).unwrap_or_default());
        let files = entries.take(LISTED).map(|(name, _)| name);
        let mut names: Vec<String> =
            files.filter_map(|file| Some(file.to_str()?.strip_suffix(".merry")?.into())).collect();
        names.sort();
        names
    }
}
