//! Reading files and standard input, up to a limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};
use esorun_toolkit::Source;
use esorun_toolkit::internal::decode;

pub fn read_source(path: &Path, limit: usize) -> Result<Source> {
    Ok(decode(&path.display().to_string(), read_file(path, limit)?, limit)?.with_path(path))
}

/// The bytes of a file, but at most one more than `limit`.
pub fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let file = open_file(path)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_up_to(file, size, limit).with_context(|| format!("cannot read {}", path.display()))
}

/// The same for standard input.
pub fn read_stdin(limit: usize) -> Result<Vec<u8>> {
    read_up_to(io::stdin(), 0, limit).context("cannot read standard input")
}

pub fn open_file(path: &Path) -> Result<File> {
    if path.is_dir() {
        bail!("cannot read {}: it is a directory (folder), not a file", path.display());
    }
    File::open(path).with_context(|| format!("cannot read {}", path.display()))
}

fn read_up_to(reader: impl Read, expected: u64, limit: usize) -> io::Result<Vec<u8>> {
    let most = (limit as u64).saturating_add(1);
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected.min(most) as usize)?;
    reader.take(most).read_to_end(&mut bytes).map(|_| bytes)
}
