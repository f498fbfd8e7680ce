//! The place that an option names for a report: a file, a stream, a pipe or a device.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use esorun_toolkit::internal::tree::Tree;

use super::disk::Disk;
use super::save::{cannot_write, check_writable, make_folders, save};
use crate::system::console;
use crate::system::nonblocking::Blocking;

/// The most links that are followed in a row. It ends a loop of links.
const MAX_LINKS: usize = 40;

#[derive(Debug)]
pub struct Destination {
    /// As it was given.
    path: PathBuf,
    target: Target,
}

#[derive(Debug)]
enum Target {
    Stdout,
    Stderr,
    /// A pipe, a device, or another file that the shell has opened. It is only added to.
    Stream(File),
    /// A file whose contents are replaced.
    File(PathBuf),
}

impl Destination {
    /// Makes any missing folders, and fails now if writing is sure to fail later.
    pub fn open(path: &Path) -> Result<Self> {
        let target = Target::at(path).with_context(|| cannot_write(path))?;
        Ok(Self { path: path.into(), target })
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        let written = match &self.target {
            Target::Stdout => return console::write(bytes).or_else(console::unless_closed),
            Target::Stderr => Blocking(std::io::stderr()).write_all(bytes),
            Target::Stream(file) => Blocking(file).write_all(bytes),
            Target::File(path) => {
                make_folders(path).with_context(|| cannot_write(&self.path))?;
                return save(path, bytes);
            }
        };
        written.with_context(|| cannot_write(&self.path))
    }
}

impl Target {
    fn at(path: &Path) -> Result<Self> {
        let identity = Disk.identity(path).ok();
        let is =
            |stream: &str| identity.is_some() && identity == Disk.identity(stream.as_ref()).ok();
        let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
        let mut names: Vec<_> =
            std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS).collect();
        let is_special = path.metadata().is_ok_and(|metadata| !metadata.is_file());
        if is("/dev/stdout") {
            Ok(Self::Stdout)
        } else if is("/dev/stderr") {
            Ok(Self::Stderr)
        } else if is_special || names.iter().any(|name| is_descriptor(name)) {
            Ok(Self::Stream(File::options().append(true).open(path)?))
        } else {
            let file = names.pop().unwrap_or_default();
            make_folders(&file)?;
            check_writable(&file).map(|()| Self::File(file))
        }
    }
}

/// Whether `path` is like `/dev/fd/3`.
fn is_descriptor(path: &Path) -> bool {
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    folder.is_some_and(|it| {
        it == Path::new("/dev/fd") || it.starts_with("/proc") && it.ends_with("fd")
    })
}
