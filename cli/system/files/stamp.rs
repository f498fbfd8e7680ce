//! Telling whether a file has changed.

use std::fs::Permissions;
use std::path::Path;
use std::time::SystemTime;

use super::identity::Identity;

/// What is different after a file is written, replaced or made readable.
#[derive(Debug, PartialEq, Eq)]
pub struct Stamp {
    identity: Option<Identity>,
    modified: Option<SystemTime>,
    length: u64,
    permissions: Permissions,
}

impl Stamp {
    /// `None` if there is no file at `path`.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
        Some(Self {
            identity: Identity::of(path).ok(),
            modified: metadata.modified().ok(),
            length: metadata.len(),
            permissions: metadata.permissions(),
        })
    }
}
