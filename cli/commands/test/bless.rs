//! `--bless`: writing expectations from actual results.
//!
//! A shared file changes only if every program that would read it was run and wants the same
//! contents. Otherwise a program gets a file of its own.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use esorun_toolkit::Capture;

use super::expectation::{Expectation, Kind};
use crate::show::path::name_of;
use crate::system::save::save;
use crate::system::search::{self, tidy};

/// What was done, and to which file.
pub type Change = (&'static str, PathBuf);

#[derive(Debug, Default)]
pub struct Blessing {
    pub changes: Vec<Change>,
    /// For a program whose files were left as they were, why.
    pub remarks: HashMap<PathBuf, String>,
    /// The files that could not be read or written.
    pub errors: Vec<anyhow::Error>,
}

/// The programs that may share their files.
struct Families<'a> {
    /// All programs in the folders of the runs, by their path without its extension.
    members: HashMap<PathBuf, Vec<PathBuf>>,
    /// The results that are being recorded.
    captures: HashMap<&'a Path, &'a Capture>,
}

pub fn bless<'a>(runs: impl Iterator<Item = (&'a Path, &'a Capture)>) -> Blessing {
    let mut blessing = Blessing::default();
    let runs: Vec<_> = runs.filter(|(_, capture)| is_its_own(capture)).collect();
    let mut families = Families::of(runs.iter().map(|&(path, _)| path));

    // This is settled before any file is written, since a new `.out` also says "succeeds".
    let (broken, runs): (Vec<_>, Vec<_>) = runs
        .into_iter()
        .partition(|(path, capture)| capture.error.is_some() && expects_success(path));
    for (path, _) in broken {
        let file =
            if families.is_alone(path) { Kind::Error.shared(path) } else { Kind::Error.own(path) };
        let remark = format!(
            "not blessed: it was expected to succeed; to accept the error, create an empty {} and bless again",
            name_of(file)
        );
        blessing.remarks.insert(path.into(), remark);
    }

    families.captures = runs.iter().map(|&(path, capture)| (tidy(path), capture)).collect();
    for (path, capture) in runs {
        if let Err(error) = record(path, capture, &families, &mut blessing.changes) {
            blessing.remarks.insert(path.into(), format!("not blessed: {error:#}"));
            blessing.errors.push(error);
        }
    }
    blessing
}

/// Whether a result is the program's doing, and not that of a limit or of files that are missing.
fn is_its_own(capture: &Capture) -> bool {
    // An error with no position is about a file that could not be read.
    !capture.hit_limit()
        && capture.error.as_ref().is_none_or(|fault| fault.place.is_some() && !fault.lacks_import)
}

fn expects_success(program: &Path) -> bool {
    Kind::Output.find(program).is_some() && Kind::Error.find(program).is_none()
}

fn record(
    path: &Path,
    capture: &Capture,
    families: &Families<'_>,
    changes: &mut Vec<Change>,
) -> Result<()> {
    let expectation = Expectation::of(path)?;
    let needs_output =
        expectation.output.is_none() && (capture.error.is_none() || !capture.output.is_empty());
    let stale = [
        (Kind::Output, needs_output || !expectation.output_matches(&capture.output)),
        (Kind::Error, !expectation.ending_matches(capture)),
    ];
    for (kind, _) in stale.into_iter().filter(|&(_, is_stale)| is_stale) {
        let wanted = contents(kind, capture);
        let file = families.file_for(path, kind, &wanted);
        match wanted {
            Some(bytes) => {
                let action = if file.exists() { "updated" } else { "created" };
                save(&file, &bytes)?;
                changes.push((action, file));
            }
            None if file.exists() => {
                std::fs::remove_file(&file)
                    .with_context(|| format!("cannot remove {}", name_of(&file)))?;
                changes.push(("removed", file));
            }
            // Another program still needs the shared `.err`, so this one goes on failing.
            None => {}
        }
    }
    Ok(())
}

fn contents(kind: Kind, capture: &Capture) -> Option<Vec<u8>> {
    match kind {
        Kind::Error => capture.error.as_ref().map(|fault| format!("{}\n", fault.message).into()),
        _ => Some(capture.output.clone()),
    }
}

impl<'a> Families<'a> {
    fn of(paths: impl Iterator<Item = &'a Path>) -> Self {
        let folders: BTreeSet<_> =
            paths.filter_map(Path::parent).map(|folder| Path::new(".").join(folder)).collect();
        let mut members: HashMap<_, Vec<_>> = HashMap::new();
        for found in folders.into_iter().flat_map(|folder| search::every_name(&[folder], 1)) {
            members.entry(found.path.with_extension("")).or_default().push(found.path);
        }
        Self { members, captures: HashMap::new() }
    }

    /// The other programs that would read the shared files of `program`.
    fn relatives(&self, program: &Path) -> impl Iterator<Item = &PathBuf> {
        let program = tidy(program);
        let family = self.members.get(&program.with_extension(""));
        family.into_iter().flatten().filter(move |&other| other != program)
    }

    fn is_alone(&self, program: &Path) -> bool {
        self.relatives(program).next().is_none()
    }

    /// The file of this `kind` in which `program` may have the contents `wanted`.
    fn file_for(&self, program: &Path, kind: Kind, wanted: &Option<Vec<u8>>) -> PathBuf {
        let agrees = |other: &PathBuf| {
            let result = self.captures.get(other.as_path());
            kind.existing(kind.own(other)).is_some()
                || result.is_some_and(|result| contents(kind, result) == *wanted)
        };
        // In a folder that cannot be listed, there is no telling who else reads the file.
        let is_listed = program.with_file_name(".").read_dir().is_ok();
        match kind.existing(kind.own(program)) {
            Some(own) => own,
            None if is_listed && self.relatives(program).all(agrees) => {
                kind.find(program).unwrap_or(kind.shared(program))
            }
            None => kind.own(program),
        }
    }
}
