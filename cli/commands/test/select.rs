//! Which programs make up a suite.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use esorun_toolkit::Language;

use super::expectation::{Expectation, Kind};
use crate::show::path::name_of;
use crate::system::identity::Identity;
use crate::system::search::{self, Found};

/// The tests at `paths` whose path contains one of `filters`, if there are any.
pub fn select(
    paths: &[PathBuf],
    filters: &[String],
    only: Option<&Language>,
) -> Result<Vec<Found>> {
    if let Some(missing) = paths.iter().find(|path| path.try_exists().is_ok_and(|is| !is)) {
        bail!("there is no file or folder {}", name_of(missing));
    }
    let mut found = search::every_name(paths, usize::MAX);
    found.retain(|found| {
        let language = Language::of(&found.path);
        let name = name_of(&found.path);
        let is_wanted = filters.is_empty() || filters.iter().any(|text| name.contains(text));
        // A folder that cannot be read may hold anything.
        let is_closed_folder = language.is_none() && found.program().is_err();
        is_closed_folder || (is_wanted && only.zip(language).is_none_or(|(only, own)| only == own))
    });
    Ok(each_once(found))
}

/// A second name for a program is a second test only if it has other files beside it.
fn each_once(mut found: Vec<Found>) -> Vec<Found> {
    let mut seen = HashSet::new();
    let programs = found.iter().map(Found::sameness);
    let repeated: HashSet<_> = programs.filter(|program| !seen.insert(program.clone())).collect();
    let tested = found
        .iter()
        .filter(|found| repeated.contains(&found.sameness()) && Expectation::exists(&found.path));
    let tested: HashSet<_> = tested.map(Found::sameness).collect();
    found.retain(|found| !tested.contains(&found.sameness()) || Expectation::exists(&found.path));
    search::once(found, |found| {
        let program = found.sameness();
        let files = repeated.contains(&program).then(|| surroundings(&found.path));
        (program, files)
    })
}

/// What decides a test, apart from the program: its three files, and the folder of its imports.
fn surroundings(program: &Path) -> Vec<Option<Identity>> {
    let imports =
        Language::of(program).is_some_and(Language::has_imports) && Expectation::exists(program);
    let folder = imports.then(|| program.with_file_name("."));
    let files = Kind::ALL.map(|kind| kind.find(program));
    files.into_iter().chain([folder]).map(|file| Identity::of(&file?).ok()).collect()
}
