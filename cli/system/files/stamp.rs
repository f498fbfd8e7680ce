//! Telling whether a file has changed.

use std::fs::{Metadata, Permissions};
use std::path::Path;
use std::time::SystemTime;

use esorun_toolkit::internal::tree::{Identity, Tree};

use super::disk::Disk;

/// What is different after a file is written, replaced or made readable.
#[derive(Debug, PartialEq, Eq)]
pub struct Stamp {
    identity: Option<Identity>,
    modified: Option<SystemTime>,
    length: u64,
    permissions: Permissions,
    /// For a write that keeps the length and sets the time back, as `cp -p` and `rsync -t` can.
    version: Option<u64>,
}

impl Stamp {
    /// `None` if there is no file at `path`.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        Some(Self {
            identity: Disk.identity(path).ok(),
            modified: metadata.modified().ok(),
            length: metadata.len(),
            permissions: metadata.permissions(),
            version: version(path, &metadata),
        })
    }
}

/// The time of the last change of any kind, in nanoseconds. No program can set it.
#[cfg(unix)]
fn version(_path: &Path, metadata: &Metadata) -> Option<u64> {
    use std::os::unix::fs::MetadataExt;

    u64::try_from(metadata.ctime().checked_mul(1_000_000_000)? + metadata.ctime_nsec()).ok()
}

/// Elsewhere there is no such time to be had, so this is a hash of the contents. A large file has
/// none, since it would be read several times a second.
#[cfg(not(unix))]
fn version(path: &Path, metadata: &Metadata) -> Option<u64> {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

    const MAX_HASHED: u64 = 1 << 20;
    let contents = (metadata.len() <= MAX_HASHED).then(|| std::fs::read(path).ok())??;
    Some(BuildHasherDefault::<DefaultHasher>::default().hash_one(contents))
}
