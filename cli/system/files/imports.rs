//! Where Merriment's imports are sought. This is a program's only way to the file system.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use esorun_toolkit::internal::Fault;
use esorun_toolkit::{Imports, Source};

use super::{is_file_or_broken_link, read_source};
use crate::system::status::as_fault;

/// Folder entries examined for a suggestion.
const LISTED: usize = 2000;

/// The folders given with `-I`.
#[derive(Debug)]
pub struct Folders {
    given: Vec<PathBuf>,
    /// Every path at which an import was sought.
    sought: RefCell<BTreeSet<PathBuf>>,
}

impl Folders {
    pub fn new(given: &[PathBuf]) -> Self {
        Self { given: given.into(), sought: RefCell::default() }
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
        let real =
            importer.filter(|path| path.is_symlink()).and_then(|link| link.canonicalize().ok());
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
            .find(|path| is_file_or_broken_link(path))
    }

    fn identify(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.into())
    }

    fn read(&self, path: &Path, limit: usize) -> Result<Source, Fault> {
        read_source(path, limit).map_err(as_fault)
    }

    fn names(&self, importer: Option<&Path>) -> Vec<String> {
        let folders = self
            .in_order(importer)
            .into_iter()
            .filter_map(|folder| Path::new(".").join(folder).read_dir().ok());
        let files = folders.flatten().flatten().take(LISTED).map(|entry| entry.file_name());
        let mut names: Vec<String> =
            files.filter_map(|file| Some(file.to_str()?.strip_suffix(".merry")?.into())).collect();
        names.sort();
        names
    }
}
