//! Replacing a file in one step.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};

/// Gives `path` new contents, or leaves it as it was. Its permissions stay, and so does a link to it.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let permissions = target.metadata().ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(std::fs::Permissions::readonly) {
        return Err(io::Error::other("it is read-only"));
    }
    // Unlike tempfile's own, this file gets the usual permissions.
    let folder = target.parent().unwrap_or(&target);
    let mut file =
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    file.write_all(bytes)?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
        file.as_file().sync_all()?;
    }
    file.persist(target).map(drop).map_err(|error| error.error)
}
