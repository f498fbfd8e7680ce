//! `esorun export`.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use esorun_toolkit::internal::suite::BuiltIn;
use esorun_toolkit::internal::text::{count, quoted, visible};

use crate::show::path::name_of;
use crate::system::console;
use crate::system::files::save::write_new;
use crate::system::status::Status;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// `conformance`, `gallery`, a task from `esorun examples`, or `stdlib` for the bundled libraries
    name: String,
    /// Where its files go; it is made if need be, and no file in it is overwritten
    folder: PathBuf,
}

pub fn main(Args { name, folder }: &Args) -> Result<Status> {
    let built_in = BuiltIn::among(BuiltIn::all(), name)
        .map_err(|hint| anyhow!("there is nothing called {} to export; {hint}", quoted(name)))?;
    let files = built_in.files();
    // All are checked first, so that a refusal leaves no half of a suite behind.
    for (path, _) in &files {
        check_is_free(&folder.join(path))?;
    }
    for (path, contents) in &files {
        write_new(&folder.join(path), contents)?;
    }
    let written = count(files.len(), "file");
    console::print_verdict(&format!("wrote {written} to {}\n", visible(&name_of(folder))))?;
    Ok(Status::Success)
}

fn check_is_free(file: &Path) -> Result<()> {
    let is_taken = |path: &Path| path.symlink_metadata().is_ok();
    if is_taken(file) {
        bail!("{} exists already, so nothing was written", name_of(file));
    }
    match file.ancestors().find(|folder| is_taken(folder)) {
        Some(other) if !other.is_dir() => {
            bail!("{} is no folder, so nothing was written", name_of(other))
        }
        _ => Ok(()),
    }
}
