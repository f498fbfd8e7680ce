//! A tree in which a file stays as it was when it was first read.
//!
//! Coverage reads each file twice, to judge a case and to count it. Someone may edit or remove the
//! file in between.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::case::Kind;
use crate::tree::{EntryKind, Identity, Tree};

/// The most bytes that are kept. Once they are used up, further files are read afresh each time.
const MAX_KEPT: usize = 256 << 20;

#[derive(Debug)]
pub struct Snapshot {
    tree: Arc<dyn Tree>,
    /// Nothing is kept before [`Snapshot::start`].
    kept: OnceLock<Mutex<Kept>>,
}

#[derive(Debug, Default)]
struct Kept {
    has_file: HashMap<PathBuf, bool>,
    real_paths: HashMap<PathBuf, PathBuf>,
    /// By real path.
    contents: HashMap<PathBuf, Arc<[u8]>>,
    bytes: usize,
}

impl Snapshot {
    pub fn new(tree: Arc<dyn Tree>) -> Self {
        Self { tree, kept: OnceLock::new() }
    }

    /// Keeps these `files` as they are now, and any other as it is when it is next read.
    pub fn start<'a>(&self, files: impl IntoIterator<Item = &'a Path>) {
        self.kept.get_or_init(Mutex::default);
        files.into_iter().for_each(|file| _ = self.contents(file));
    }

    /// The store, unless `path` is to be read afresh. That applies before the start, and to a `.out` or an
    /// `.err`, since `--bless` changes those.
    fn kept_for(&self, path: &Path) -> Option<MutexGuard<'_, Kept>> {
        let is_expectation = matches!(Kind::of(path), Some(Kind::Output | Kind::Error));
        let kept = self.kept.get().filter(|_| !is_expectation)?;
        Some(kept.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn contents(&self, path: &Path) -> Option<Arc<[u8]>> {
        // The lock is given up at once, since `real_path` takes it too.
        drop(self.kept_for(path)?);
        let real_path = self.real_path(path).ok()?;
        let mut kept = self.kept_for(path)?;
        if let Some(contents) = kept.contents.get(&real_path) {
            return Some(Arc::clone(contents));
        }
        let room = MAX_KEPT - kept.bytes;
        self.tree.size(path).filter(|&size| size <= room)?;
        let contents: Arc<[u8]> =
            self.tree.read(path, room).ok().filter(|it| it.len() <= room)?.into();
        kept.bytes += contents.len();
        kept.contents.insert(real_path, Arc::clone(&contents));
        kept.has_file.insert(path.into(), true);
        Some(contents)
    }
}

impl Tree for Snapshot {
    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        let Some(mut kept) = self.kept_for(path) else { return self.tree.real_path(path) };
        if !kept.real_paths.contains_key(path) {
            kept.real_paths.insert(path.into(), self.tree.real_path(path)?);
        }
        Ok(kept.real_paths[path].clone())
    }

    fn has_file(&self, path: &Path) -> bool {
        let Some(mut kept) = self.kept_for(path) else { return self.tree.has_file(path) };
        *kept.has_file.entry(path.into()).or_insert_with(|| self.tree.has_file(path))
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        let Some(contents) = self.contents(path) else { return self.tree.read(path, limit) };
        Ok(contents[..contents.len().min(limit.saturating_add(1))].into())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        let Some(contents) = self.contents(path) else { return self.tree.open(path) };
        Ok(Box::new(Cursor::new(contents)))
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, EntryKind)>> {
        self.tree.list(folder)
    }

    fn kind(&self, path: &Path) -> io::Result<EntryKind> {
        self.tree.kind(path)
    }

    fn target(&self, path: &Path) -> io::Result<EntryKind> {
        self.tree.target(path)
    }

    fn identity(&self, path: &Path) -> io::Result<Identity> {
        self.tree.identity(path)
    }

    fn size(&self, path: &Path) -> Option<usize> {
        self.tree.size(path)
    }
}
