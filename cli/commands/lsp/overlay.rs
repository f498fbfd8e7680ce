//! The files as the editor has them: open buffers, and the disk for the rest.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use anyhow::Result;
use esorun_toolkit::internal::message::Fault;
use esorun_toolkit::internal::program::decode;
use esorun_toolkit::internal::tree::{Folders, Tree};
use esorun_toolkit::{Imports, Source};

use crate::show::path::name_of;
use crate::system::files::disk::Disk;
use crate::system::files::read_file;
use crate::system::files::stamp::Stamp;
use crate::system::status::as_fault;

/// All files at one moment. A copy does not see later changes to the buffers.
#[derive(Clone, Debug, Default)]
pub struct Files {
    /// A real path. Messages name the files inside it relative to it.
    pub base: Option<PathBuf>,
    /// By real path.
    pub open: HashMap<PathBuf, Rc<Source>>,
}

/// What is at a path.
#[derive(Debug)]
enum Version {
    Open(Rc<Source>),
    Saved(Option<Stamp>),
}

/// The way to one document's imports. It remembers what they depend on.
#[derive(Debug)]
pub struct Overlay {
    files: Rc<Files>,
    folders: Folders,
    /// Each path at which an import was sought, with what was there.
    sought: RefCell<HashMap<PathBuf, Version>>,
}

impl Files {
    /// The same for every way of reaching one file.
    pub fn name_for(&self, path: &Path) -> String {
        let real = real_path(path);
        name_of(self.base.as_ref().and_then(|base| real.strip_prefix(base).ok()).unwrap_or(&real))
    }

    pub fn read(&self, path: &Path, limit: usize) -> Result<Source> {
        let source = match self.open.get(&real_path(path)) {
            Some(open) => Source::clone(open),
            None => decode(&self.name_for(path), read_file(path, limit)?, limit)?,
        };
        Ok(source.with_path(path))
    }

    fn version(&self, path: &Path) -> Version {
        match self.open.get(&real_path(path)) {
            Some(open) => Version::Open(Rc::clone(open)),
            None => Version::Saved(Stamp::of(path)),
        }
    }
}

impl Overlay {
    pub fn new(files: Rc<Files>, include: Vec<PathBuf>) -> Self {
        Self { files, folders: Folders::new(Arc::new(Disk), include), sought: RefCell::default() }
    }

    /// Whether every import would lead to the same text `now`.
    pub fn still_holds(&self, now: &Files) -> bool {
        self.sought.borrow().iter().all(|(path, then)| match (then, now.version(path)) {
            (Version::Open(then), Version::Open(now)) => Rc::ptr_eq(then, &now),
            (Version::Saved(then), Version::Saved(now)) => *then == now,
            _ => false,
        })
    }
}

impl Imports for Overlay {
    fn find(&self, name: &str, importer: Option<&Path>) -> Option<PathBuf> {
        let mut sought = self.sought.borrow_mut();
        self.folders.candidates(name, importer).find(|path| {
            let version = sought.entry(path.clone()).or_insert_with(|| self.files.version(path));
            matches!(version, Version::Open(_)) || Disk.has_file(path)
        })
    }

    fn identify(&self, path: &Path) -> PathBuf {
        real_path(path)
    }

    fn read(&self, path: &Path, limit: usize) -> Result<Source, Fault> {
        self.files.read(path, limit).map_err(as_fault)
    }

    fn names(&self, importer: Option<&Path>) -> Vec<String> {
        self.folders.names(importer)
    }
}

/// The absolute path without links, also for a file or a folder that is not yet saved.
pub fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let path = plain_path(path);
        let mut folders = path.ancestors().skip(1);
        let through_real =
            |folder: &Path| Some(folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?));
        folders.find_map(through_real).unwrap_or_else(|| path.clone())
    })
}

/// The absolute path with `..` worked out, as if there were no links.
pub fn plain_path(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}
