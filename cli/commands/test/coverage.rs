//! `--coverage`: counting what the cases run.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use esorun_toolkit::internal::profile::{Coverage, ProfileSums};
use esorun_toolkit::internal::suite::{Ending, Selected};

use super::args::Args;
use super::runner;
use crate::system::clock;

/// The coverage of one program or module.
#[derive(Debug)]
pub struct FileCoverage {
    pub name: String,
    /// Its absolute path, without links, unless it is built in.
    pub path: PathBuf,
    pub coverage: Coverage,
}

/// If coverage is wanted, that of each file, by name. `ending_of` says how the case at an index ended,
/// if it ran.
pub fn count(
    args: &Args,
    cases: &[Selected<'_>],
    ending_of: impl Fn(usize) -> Option<Ending> + Sync,
) -> Result<Option<Vec<FileCoverage>>> {
    if !args.wants_coverage() {
        return Ok(None);
    }
    let sums = Mutex::new(ProfileSums::default());
    runner::each(args, cases, |index, selected| {
        let real_path = |path: &Path| selected.suite.tree().real_path(path).ok();
        for profile in selected.profiles(args.given(), ending_of(index), &clock::now) {
            if let Some(path) = profile.source.path().and_then(real_path) {
                sums.lock().unwrap_or_else(PoisonError::into_inner).add(path, profile);
            }
        }
        Ok(())
    })?;
    let sums = sums.into_inner().unwrap_or_else(PoisonError::into_inner);
    let files = sums.files().into_iter().map(|(path, sum)| FileCoverage {
        name: sum.source.name().into(),
        path: path.clone(),
        coverage: Coverage::of(sum),
    });
    Ok(Some(files.collect()))
}
