//! Reading files and standard input, up to a limit.

pub mod destination;
pub mod disk;
pub mod home;
pub mod save;
pub mod stamp;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result};
use esorun_toolkit::Source;
use esorun_toolkit::internal::tree::Tree;

use self::disk::Disk;
use super::nonblocking::Blocking;
use super::status::as_error;
use crate::show::path::name_of;

pub fn read_source(path: &Path, limit: usize) -> Result<Source> {
    Disk.source(path, limit).map_err(as_error)
}

/// The bytes of a file, but at most one more than `limit`.
pub fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>> {
    read(path, limit).with_context(|| format!("cannot read {}", name_of(path)))
}

/// The same for standard input.
pub fn read_stdin(limit: usize) -> Result<Vec<u8>> {
    read_up_to(Blocking(io::stdin()), 0, limit).context("cannot read standard input")
}

pub fn open_file(path: &Path) -> Result<File> {
    open(path).with_context(|| format!("cannot read {}", name_of(path)))
}

fn open(path: &Path) -> io::Result<File> {
    if path.is_dir() {
        return Err(io::Error::other("it is a directory (folder), not a file"));
    }
    File::open(path)
}

fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let file = open(path)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_up_to(Blocking(file), size, limit)
}

fn read_up_to(reader: impl Read, expected: u64, limit: usize) -> io::Result<Vec<u8>> {
    let most = (limit as u64).saturating_add(1);
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected.min(most) as usize)?;
    reader.take(most).read_to_end(&mut bytes).map(|_| bytes)
}
