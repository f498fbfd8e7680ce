//! The bundled libraries as files, so that any editor can go to a definition in one.

use std::cell::OnceCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use esorun_toolkit::Source;
use tempfile::{NamedTempFile, TempDir};

use super::overlay::real_path;
use crate::system::files::home;

pub struct Libraries {
    cache: Option<PathBuf>,
    /// Where they go if the cache cannot be written. It is removed when the server ends.
    spare: OnceCell<Option<TempDir>>,
}

impl Libraries {
    pub fn new() -> Self {
        let name = concat!("libraries-", env!("CARGO_PKG_VERSION"));
        Self { cache: home::cache().map(|cache| cache.join(name)), spare: OnceCell::new() }
    }

    pub fn file_for(&self, source: &Source) -> Option<PathBuf> {
        let name = source.name().trim_matches(['<', '>']);
        // Each has a folder to itself, so that it imports the bundled libraries and not their copies.
        let write_in =
            |folder: &Path| write(&folder.join(name.replace('.', "-")), name, source.text()).ok();
        let spare = || self.spare.get_or_init(|| tempfile::tempdir().ok()).as_ref();
        self.cache.as_deref().and_then(write_in).or_else(|| write_in(spare()?.path()))
    }

    pub fn holds(&self, source: &Source) -> bool {
        let Some(file) = source.path().map(real_path) else { return false };
        let spare = self.spare.get().and_then(Option::as_ref).map(TempDir::path);
        self.cache.as_deref().into_iter().chain(spare).any(|own| file.starts_with(real_path(own)))
    }
}

/// Makes a file that is not to be edited, unless it is there with this text.
fn write(folder: &Path, name: &str, text: &str) -> io::Result<PathBuf> {
    let path = folder.join(name);
    if std::fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes()) {
        return Ok(path);
    }
    std::fs::create_dir_all(folder)?;
    // Another server may be reading or writing the same file.
    let mut file = NamedTempFile::new_in(folder)?;
    file.write_all(text.as_bytes())?;
    let file = file.persist(&path)?;
    let mut permissions = file.metadata()?.permissions();
    // Windows would then refuse to replace or remove it.
    permissions.set_readonly(!cfg!(windows));
    file.set_permissions(permissions)?;
    Ok(path)
}
