//! Telling whether two names lead to one file.

use std::io;
use std::path::Path;

/// What is the same for every name of a file or a folder.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Identity {
    #[cfg(unix)]
    device_and_inode: (u64, u64),
    /// Hard links have different ones, so there they count as different files.
    #[cfg(not(unix))]
    real_path: std::path::PathBuf,
}

impl Identity {
    #[cfg(unix)]
    pub fn of(path: &Path) -> io::Result<Self> {
        Ok(Self::from_metadata(&path.metadata()?))
    }

    #[cfg(unix)]
    fn from_metadata(metadata: &std::fs::Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;

        Self { device_and_inode: (metadata.dev(), metadata.ino()) }
    }

    #[cfg(not(unix))]
    pub fn of(path: &Path) -> io::Result<Self> {
        Ok(Self { real_path: path.canonicalize()? })
    }
}

/// Whether two open streams lead to one file or pipe.
#[cfg(unix)]
pub fn are_one_stream(first: impl std::os::fd::AsFd, second: impl std::os::fd::AsFd) -> bool {
    let [first, second] = [first.as_fd(), second.as_fd()].map(|stream| {
        let file = std::fs::File::from(stream.try_clone_to_owned().ok()?);
        file.metadata().ok().map(|metadata| Identity::from_metadata(&metadata))
    });
    first.is_some() && first == second
}

/// Windows does not tell.
#[cfg(not(unix))]
pub fn are_one_stream<A, B>(_: A, _: B) -> bool {
    false
}
