//! Giving a file new contents without harm to it.
//!
//! Renaming a new file over an old one would lose its owner, its other links and its attributes. So
//! an existing file is written in place, but only once the new contents are safe in a hidden file
//! beside it. If the computer stops in the middle, they can be had from there.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use tempfile::NamedTempFile;

use crate::show::path::name_of;

/// Gives `path` new contents, or leaves it as it was.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    let saved = if path.exists() { rewrite(path, bytes) } else { create(path, bytes) };
    saved.with_context(|| cannot_write(path))
}

/// Fails if [`save`] would fail for a lack of rights, and changes nothing.
pub fn check_writable(path: &Path) -> Result<()> {
    if path.try_exists()? {
        open_to_rewrite(path)?;
    }
    // tempfile's error would name a file that the user knows nothing of.
    spare().tempfile_in(folder_of(path)).map_err(|error| io::Error::from(error.kind()))?;
    Ok(())
}

/// Writes a file that does not exist yet, and makes the folders that it needs.
pub fn write_new(file: &Path, contents: &[u8]) -> Result<()> {
    let written = make_folders(file).and_then(|()| File::create_new(file)?.write_all(contents));
    written.with_context(|| cannot_write(file))
}

/// Makes the folders that lead to `file`.
pub fn make_folders(file: &Path) -> io::Result<()> {
    file.parent().map_or(Ok(()), fs::create_dir_all)
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", name_of(path))
}

fn create(path: &Path, bytes: &[u8]) -> Result<()> {
    // Unlike tempfile's own, this file gets the usual permissions.
    let mut file = spare().make_in(folder_of(path), |path| File::create_new(path))?;
    file.as_file_mut().write_all(bytes)?;
    file.persist_noclobber(path).map_err(|refusal| refusal.error)?;
    Ok(())
}

fn open_to_rewrite(path: &Path) -> Result<File> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        bail!("it is not a regular file");
    }
    if metadata.permissions().readonly() {
        bail!("it is read-only");
    }
    Ok(File::options().read(true).write(true).open(path)?)
}

fn rewrite(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut file = open_to_rewrite(path)?;
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;

    let mut copy: NamedTempFile = spare().tempfile_in(folder_of(&path.canonicalize()?))?;
    fill(copy.as_file_mut(), bytes)?;
    let Err(error) = fill(&mut file, bytes) else { return Ok(()) };
    if fill(&mut file, &old).is_err() {
        let (_, kept) = copy.keep()?;
        bail!("{error}; it may be damaged, and its new contents are in {}", name_of(kept));
    }
    Err(error.into())
}

/// Overwrites the file, and only then cuts it to length. Emptying it first would give up its disk
/// space, which a full disk might not give back.
fn fill(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_data()
}

fn spare() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".esorun-");
    builder
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}
