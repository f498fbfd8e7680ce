//! The bundled libraries as files, so that any editor can go to a definition in one.

use std::cell::OnceCell;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use esorun_toolkit::{Language, Source};
use tempfile::{NamedTempFile, TempDir};

use super::overlay::real_path;
use crate::system::home;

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

    /// The file for a bundled source. All are written, since they import one another.
    pub fn file_for(&self, source: &Source) -> Option<PathBuf> {
        let written = |folder: &&Path| write_all(folder).is_ok();
        let spare = || self.spare.get_or_init(|| tempfile::tempdir().ok()).as_ref();
        let folder = self.cache.as_deref().filter(written);
        let folder = folder.or_else(|| spare().map(TempDir::path).filter(written))?;
        Some(folder.join(source.name().trim_matches(['<', '>'])))
    }

    pub fn holds(&self, source: &Source) -> bool {
        let spare = self.spare.get().and_then(Option::as_ref).map(TempDir::path);
        let folder = source.path().and_then(Path::parent).map(real_path);
        self.cache.as_deref().into_iter().chain(spare).any(|own| Some(real_path(own)) == folder)
    }
}

fn write_all(folder: &Path) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    for library in Language::all().iter().flat_map(Language::libraries) {
        let path = folder.join(library.file);
        if std::fs::read(&path).is_ok_and(|bytes| bytes == library.source.as_bytes()) {
            continue;
        }
        // Another server may be reading or writing the same file.
        let mut file = NamedTempFile::new_in(folder)?;
        file.write_all(library.source.as_bytes())?;
        let file = file.persist(path)?;
        let mut permissions = file.metadata()?.permissions();
        permissions.set_readonly(true);
        file.set_permissions(permissions)?;
    }
    Ok(())
}
