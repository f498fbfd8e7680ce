//! A tree of files, which is all that the toolkit knows of a disk, an archive or its own gallery.

pub mod imports;
pub mod memory;

use std::ffi::OsString;
use std::fmt::Debug;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Limit, Place, Source};

use crate::text::name_of;

/// What a name in a folder stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    File,
    Folder,
    /// A symbolic link.
    Link,
    /// Such as a pipe or a device.
    Special,
}

/// What is the same for every name of a file or a folder.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Identity {
    Inode { device: u64, number: u64 },
    RealPath(PathBuf),
}

/// Files in folders. A relative path starts in the current folder, whose own path may be empty.
pub trait Tree: Debug + Send + Sync {
    /// The entries of `folder`, in any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, EntryKind)>>;

    /// What is at `path`. This is the only method that does not follow a link.
    fn kind(&self, path: &Path) -> io::Result<EntryKind>;

    /// What `path` leads to.
    fn target(&self, path: &Path) -> io::Result<EntryKind>;

    /// The path of the same file or folder, without links.
    fn real_path(&self, path: &Path) -> io::Result<PathBuf>;

    fn identity(&self, path: &Path) -> io::Result<Identity> {
        self.real_path(path).map(Identity::RealPath)
    }

    /// How many bytes there are at `path`, if that leads to a regular file.
    fn size(&self, path: &Path) -> Option<usize>;

    /// The bytes of a file, but at most one more than `limit`.
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>>;

    /// The bytes of a file, a piece at a time.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>>;

    fn is_link(&self, path: &Path) -> bool {
        matches!(self.kind(path), Ok(EntryKind::Link))
    }

    fn is_folder(&self, path: &Path) -> bool {
        matches!(self.target(path), Ok(EntryKind::Folder))
    }

    /// Whether a file is meant to be at `path`. A broken link counts, so that reading it fails aloud.
    fn has_file(&self, path: &Path) -> bool {
        match self.kind(path) {
            Ok(EntryKind::Link) => matches!(self.target(path), Ok(EntryKind::File) | Err(_)),
            other => matches!(other, Ok(EntryKind::File)),
        }
    }

    /// The source in a file, unless it has more than `limit` bytes.
    fn source(&self, path: &Path, limit: usize) -> Result<Source, Fault> {
        let bytes = self.read(path, limit).map_err(|error| unreadable(path, &error))?;
        Ok(decode(&name_of(path), bytes, limit)?.with_path(path))
    }
}

/// The error for a file or a folder that cannot be read. Unlike a mistake in a file, it has no position.
pub fn unreadable(path: &Path, cause: &io::Error) -> Fault {
    Diagnostic::error(format!("cannot read {}: {cause}", name_of(path)))
}

/// `path` without a leading `./`.
pub fn tidy(path: &Path) -> &Path {
    path.strip_prefix(".").ok().filter(|&rest| rest != "").unwrap_or(path)
}

/// The deepest folder that holds all of `paths`, as they are spelt. It may be empty.
pub fn common_folder<'a>(paths: impl IntoIterator<Item = &'a Path>) -> &'a Path {
    let folders = paths.into_iter().map(|path| path.parent().unwrap_or(Path::new("")));
    let shared = |common: &'a Path, folder: &Path| {
        common.ancestors().find(|above| folder.starts_with(above)).unwrap_or(Path::new(""))
    };
    folders.reduce(shared).unwrap_or(Path::new(""))
}

/// Whether the last name of `path` starts with a dot.
pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// The source in a file's bytes, unless they are more than `limit`.
pub fn decode(name: &str, bytes: Vec<u8>, limit: usize) -> Result<Source, Fault> {
    if bytes.len() > limit {
        return Err(Diagnostic::limit(Limit::Source).at(Place::start_of(name.into())));
    }
    Source::decode(name, bytes)
}
