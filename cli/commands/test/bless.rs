//! `--bless`: writing expectations from actual results.
//!
//! A shared file changes only if every program that would read it was run and wants the same
//! contents. Otherwise a program gets a file of its own.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use esorun_toolkit::Capture;

use super::expectation::{Expectation, Kind};
use crate::system::save::save;
use crate::system::search::{self, tidy};

/// What was done, and to which file.
pub type Change = (&'static str, PathBuf);

pub fn bless<'a>(runs: impl Iterator<Item = (&'a PathBuf, &'a Capture)>) -> Result<Vec<Change>> {
    // An error with no position is not the program's: its files could not be read.
    let is_its_own =
        |capture: &Capture| capture.error.as_ref().is_none_or(|fault| fault.place.is_some());
    let runs: Vec<_> =
        runs.filter(|(_, capture)| !capture.hit_limit() && is_its_own(capture)).collect();
    let captures: HashMap<_, _> =
        runs.iter().map(|&(path, capture)| (tidy(path), capture)).collect();
    let families = families(runs.iter().map(|(path, _)| path.as_path()))?;

    let mut changes = Vec::new();
    for (path, capture) in runs {
        let expectation = Expectation::of(path)?;
        let needs_output =
            expectation.output.is_none() && (capture.error.is_none() || !capture.output.is_empty());
        let stale = [
            (Kind::Output, needs_output || !expectation.output_matches(&capture.output)),
            (Kind::Error, !expectation.ending_matches(capture)),
        ];
        for (kind, _) in stale.into_iter().filter(|&(_, is_stale)| is_stale) {
            let wanted = contents(kind, capture);
            let agrees = |other: &PathBuf| {
                kind.existing(kind.own(other)).is_some()
                    || captures
                        .get(other.as_path())
                        .is_some_and(|other| contents(kind, other) == wanted)
            };
            let family = families.get(&tidy(path).with_extension(""));
            let file = match kind.existing(kind.own(path)) {
                Some(own) => own,
                None if family.into_iter().flatten().all(agrees) => {
                    kind.find(path).unwrap_or(kind.shared(path))
                }
                None => kind.own(path),
            };
            match wanted {
                Some(bytes) => {
                    let action = if file.exists() { "updated" } else { "created" };
                    save(&file, &bytes)?;
                    changes.push((action, file));
                }
                None if file.exists() => {
                    std::fs::remove_file(&file)
                        .with_context(|| format!("cannot remove {}", file.display()))?;
                    changes.push(("removed", file));
                }
                // Another program still needs the shared `.err`, so this one goes on failing.
                None => {}
            }
        }
    }
    Ok(changes)
}

fn contents(kind: Kind, capture: &Capture) -> Option<Vec<u8>> {
    match kind {
        Kind::Error => capture.error.as_ref().map(|fault| format!("{}\n", fault.message).into()),
        _ => Some(capture.output.clone()),
    }
}

/// All programs in the folders of `paths`, by their path without its extension.
fn families<'a>(paths: impl Iterator<Item = &'a Path>) -> Result<HashMap<PathBuf, Vec<PathBuf>>> {
    let mut folders: Vec<_> =
        paths.filter_map(Path::parent).map(|folder| Path::new(".").join(folder)).collect();
    folders.sort();
    folders.dedup();
    let mut families: HashMap<_, Vec<_>> = HashMap::new();
    for path in search::find(&folders, 1)? {
        families.entry(path.with_extension("")).or_default().push(path);
    }
    Ok(families)
}
