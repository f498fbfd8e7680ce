//! Telling whether two names lead to one file.

use std::io;
use std::path::Path;

/// What is the same for every name of a file or a folder.
///
/// A `same_file::Handle` will not do here, because it opens its file and keeps it open. A suite has
/// more files than a process may have open, some cannot be read, and opening a named pipe would wait.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Identity {
    #[cfg(unix)]
    device_and_inode: (u64, u64),
    /// Two hard links to a file have different real paths, so outside Unix they count as two files.
    #[cfg(not(unix))]
    real_path: std::path::PathBuf,
}

impl Identity {
    #[cfg(unix)]
    pub fn of(path: &Path) -> io::Result<Self> {
        use std::os::unix::fs::MetadataExt;

        let metadata = path.metadata()?;
        Ok(Self { device_and_inode: (metadata.dev(), metadata.ino()) })
    }

    #[cfg(not(unix))]
    pub fn of(path: &Path) -> io::Result<Self> {
        Ok(Self { real_path: path.canonicalize()? })
    }
}
