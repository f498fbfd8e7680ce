//! Finding the programs in folders.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use esorun_toolkit::Language;

/// The programs at `paths`, in a stable order: each file as it is, and from each folder the files
/// with a language's extension, down to `depth` levels. Hidden entries are left out.
pub fn find(paths: &[PathBuf], depth: usize) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let walk = walkdir::WalkDir::new(path).max_depth(depth).follow_links(true);
        let shown = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        for entry in walk.sort_by_file_name().into_iter().filter_entry(shown) {
            let file = match entry {
                Ok(entry) if entry.file_type().is_file() => entry.into_path(),
                Ok(_) => continue,
                Err(error) => match error.path() {
                    _ if error.loop_ancestor().is_some() => continue,
                    // A broken link with a program's name fails when it is read.
                    Some(link) if !link.exists() => link.into(),
                    _ => bail!("cannot search {}: {error}", path.display()),
                },
            };
            if Language::of(&file).is_some() {
                found.push(tidy(&file).into());
            }
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|path| seen.insert(tidy(path).to_owned()));
    Ok(found)
}

/// `path` without a leading `./`.
pub fn tidy(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}
