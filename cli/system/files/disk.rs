//! The file system, as the toolkit's tree of files.

use std::ffi::OsString;
use std::fs::FileType;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use esorun_toolkit::internal::tree::{EntryKind, Tree};

use super::{open, read};
use crate::system::nonblocking::Blocking;

#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Tree for Disk {
    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, EntryKind)>> {
        let entries = spelt_out(folder).read_dir()?;
        entries
            .map(|entry| entry.and_then(|it| Ok((it.file_name(), kind_of(it.file_type()?)))))
            .collect()
    }

    fn kind(&self, path: &Path) -> io::Result<EntryKind> {
        Ok(kind_of(spelt_out(path).symlink_metadata()?.file_type()))
    }

    fn target(&self, path: &Path) -> io::Result<EntryKind> {
        Ok(kind_of(spelt_out(path).metadata()?.file_type()))
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        spelt_out(path).canonicalize()
    }

    /// A `same_file::Handle` will not do here, because it opens its file and keeps it open. A suite has
    /// more files than a process may have open, some cannot be read, and opening a named pipe would wait.
    ///
    /// Outside Unix the real path serves, so two hard links to a file count as two files there.
    #[cfg(unix)]
    fn identity(&self, path: &Path) -> io::Result<esorun_toolkit::internal::tree::Identity> {
        use std::os::unix::fs::MetadataExt;

        use esorun_toolkit::internal::tree::Identity;

        let metadata = spelt_out(path).metadata()?;
        Ok(Identity::Inode { device: metadata.dev(), number: metadata.ino() })
    }

    fn size(&self, path: &Path) -> Option<usize> {
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        Some(metadata.len() as usize)
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        read(path, limit)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(Blocking(open(path)?)))
    }
}

/// The toolkit may leave the path of the current folder empty, which the system does not accept.
fn spelt_out(path: &Path) -> &Path {
    if path == "" { Path::new(".") } else { path }
}

fn kind_of(file_type: FileType) -> EntryKind {
    match file_type {
        _ if file_type.is_symlink() => EntryKind::Link,
        _ if file_type.is_dir() => EntryKind::Folder,
        _ if file_type.is_file() => EntryKind::File,
        _ => EntryKind::Special,
    }
}
