//! `--coverage`: counting what the cases run.
//!
//! Counting is much slower than native code. So each case is first run and judged as usual, and
//! only then run again to be counted. That way, coverage cannot change a verdict.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use esorun_toolkit::internal::profile::{Coverage, Profile};
use esorun_toolkit::internal::{LiveRun, State};
use esorun_toolkit::{Limits, Program};

use super::cases::select::Selected;
use super::cases::{Case, CaseFiles, Kind};
use super::judge::Ending;
use super::run::options::CaseOptions;
use super::suite::Suite;
use crate::system::input::{CHUNK, Input};
use crate::system::{clock, program};

/// The coverage of one program or module.
#[derive(Debug)]
pub struct FileCoverage {
    pub name: String,
    /// Its absolute path, without links.
    pub path: PathBuf,
    pub coverage: Coverage,
}

impl Suite<'_> {
    /// If coverage is wanted, that of each file, by name. `ending_of` says how the case at an index
    /// ended, if it ran.
    pub fn coverage(
        &self,
        cases: &[Selected],
        ending_of: impl Fn(usize) -> Option<Ending> + Sync,
    ) -> Result<Option<Vec<FileCoverage>>> {
        if !self.args.wants_coverage() {
            return Ok(None);
        }
        let sums = Mutex::new(BTreeMap::new());
        self.each(cases, |index, selected| {
            for profile in self.profiles(selected, ending_of(index)) {
                add(&mut sums.lock().unwrap_or_else(PoisonError::into_inner), profile);
            }
            Ok(())
        })?;
        let sums = sums.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter();
        let files = sums.map(|(path, sum): (_, Profile)| FileCoverage {
            name: sum.source.name().into(),
            path,
            coverage: Coverage::of(&sum),
        });
        let mut files: Vec<_> = files.collect();
        files.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(Some(files))
    }

    /// Errors are dropped here, since the case's verdict has reported them.
    fn profiles(
        &self,
        Selected { case, obstacle }: &Selected,
        ending: Option<Ending>,
    ) -> Vec<Profile> {
        if obstacle.is_some() {
            return Vec::new();
        }
        let options = CaseOptions::of(case, self.args, self.catalog);
        let CaseOptions { dialect, limits, .. } =
            options.unwrap_or_else(|_| CaseOptions::of_suite(self.args));
        let Ok(program) = program::open(&case.program, &dialect.options(), limits.source_bytes())
        else {
            return Vec::new();
        };
        let limits = ending.map(|it| limits.for_batch().for_counting(it.steps, it.has_timed_out));
        let counted = limits.and_then(|limits| count(program.clone(), case, &limits).ok());
        counted.unwrap_or_else(|| vec![Profile::of_unrun(&program)])
    }
}

fn count(program: Program, case: &Case, limits: &Limits) -> Result<Vec<Profile>> {
    let mut input = Input::open_or_empty(case.find(Kind::Input).as_deref())?;
    let mut run = LiveRun::start_counting(program, limits)?;
    let mut buffer = [0; CHUNK];
    loop {
        match run.advance(&clock::now, &mut |_| {}) {
            State::Running => {}
            State::Waiting => {
                input.read(&mut buffer).map(|bytes| run.give(bytes, bytes.is_empty()))?
            }
            State::Finished | State::Failed(_) => return Ok(run.profiles()),
        }
    }
}

fn add(sums: &mut BTreeMap<PathBuf, Profile>, mut profile: Profile) {
    let Some(path) = profile.source.path().and_then(|path| path.canonicalize().ok()) else {
        return;
    };
    if let Some(mut other) = sums.remove(&path) {
        // A file may be reached by several names. The shortest is kept, whichever thread came first.
        let rank =
            |profile: &Profile| (profile.source.name().len(), profile.source.name().to_owned());
        if rank(&other) < rank(&profile) {
            std::mem::swap(&mut profile, &mut other);
        }
        profile.add(other);
    }
    sums.insert(path, profile);
}
