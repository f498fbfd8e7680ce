//! Listing the folders of a suite.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

use esorun_toolkit::Language;
use esorun_toolkit::internal::suite::{Catalog, tidy};

use crate::system::files::is_file_or_broken_link;

/// Lists the `searched` folders, and in any other the files that are named like one of `programs`.
/// Those count as programs whatever their extension.
pub fn list(searched: &[PathBuf], programs: &[&Path]) -> Catalog {
    let searched: HashSet<_> = searched.iter().map(|folder| as_parent(folder)).collect();
    let mut others: HashMap<&Path, HashSet<&OsStr>> = HashMap::new();
    for program in programs {
        if let Some((folder, prefix)) = program.parent().map(as_parent).zip(program.file_prefix())
            && !searched.contains(folder)
        {
            others.entry(folder).or_default().insert(prefix);
        }
    }

    let mut catalog = Catalog::default();
    for folder in searched {
        add_folder(&mut catalog, folder, |_| true);
    }
    for (folder, prefixes) in others {
        add_folder(&mut catalog, folder, |name| {
            name.file_prefix().is_some_and(|own| prefixes.contains(own))
        });
    }
    for program in programs.iter().filter(|program| Language::of(program).is_none()) {
        catalog.add_program(tidy(program));
    }
    catalog
}

fn add_folder(catalog: &mut Catalog, folder: &Path, is_wanted: impl Fn(&Path) -> bool) {
    // The search reports a folder that cannot be read.
    let Ok(entries) = Path::new(".").join(folder).read_dir() else { return };
    for entry in entries.flatten() {
        let name = PathBuf::from(entry.file_name());
        if is_wanted(&name) && is_file(&entry) {
            catalog.add_file(folder.join(name));
        }
    }
}

/// `folder` as it stands before the names of its files, where the current one is left out.
pub fn as_parent(folder: &Path) -> &Path {
    folder.strip_prefix(".").unwrap_or(folder)
}

fn is_file(entry: &DirEntry) -> bool {
    match entry.file_type() {
        Ok(link) if link.is_symlink() => is_file_or_broken_link(&entry.path()),
        other => other.is_ok_and(|kind| kind.is_file()),
    }
}
