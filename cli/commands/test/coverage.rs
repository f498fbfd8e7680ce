//! `--coverage`: counting what the cases run.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use esorun_toolkit::internal::judge::RunLength;
use esorun_toolkit::internal::message::summary;
use esorun_toolkit::internal::profile::{Coverage, Function, Profile, ProfileSums};
use esorun_toolkit::internal::suite::Selected;

use super::args::Args;
use super::runner;
use crate::show::path::name_of;
use crate::system::clock;

/// The coverage of all programs and modules.
#[derive(Debug)]
pub struct SuiteCoverage {
    /// In order of name.
    pub files: Vec<FileCoverage>,
    /// The name of each file that could not be counted, and why.
    pub uncounted: BTreeMap<String, String>,
    /// As `--fail-under` gives it.
    pub least_percent: Option<f64>,
}

/// The coverage of one program or module.
#[derive(Debug)]
pub struct FileCoverage {
    pub name: String,
    /// Its absolute path, without links, unless it is built in.
    pub path: PathBuf,
    pub coverage: Coverage,
    pub functions: Vec<Function>,
}

/// What the cases so far add up to. Files are known by their real paths.
#[derive(Default)]
struct Counts {
    sums: ProfileSums,
    /// The files of each case that took steps, but could not be counted.
    cut_short: HashSet<PathBuf>,
    uncounted: BTreeMap<String, String>,
}

/// The coverage, if it is wanted. `run_length_of` says how the case at an index ended, if it ran.
pub fn count(
    args: &Args,
    cases: &[Selected<'_>],
    run_length_of: impl Fn(usize) -> Option<RunLength> + Sync,
) -> Result<Option<SuiteCoverage>> {
    if !args.wants_coverage() {
        return Ok(None);
    }
    let counts = Mutex::new(Counts::default());
    runner::each(args, cases, " counted for coverage", |index, selected| {
        let Some(run_length) = run_length_of(index) else { return Ok(()) };
        let counted = selected.count(args.given(), run_length, &clock::now);
        let mut counts = counts.lock().unwrap_or_else(PoisonError::into_inner);
        match counted {
            Ok(profiles) => counts.add_run(selected, profiles),
            Err(_) if run_length.steps > 0 => counts.add_cut_short(selected, args),
            // The verdict says why the program did not start.
            Err(_) => {}
        }
        Ok(())
    })?;
    let mut counts = counts.into_inner().unwrap_or_else(PoisonError::into_inner);
    counts.add_unrun(cases, args);
    Ok(Some(counts.finish(args)))
}

impl Counts {
    fn add_run(&mut self, selected: &Selected<'_>, profiles: Vec<Profile>) {
        with_real_paths(selected, profiles)
            .for_each(|(path, profile)| self.sums.add(path, profile));
    }

    fn add_cut_short(&mut self, selected: &Selected<'_>, args: &Args) {
        let sources = selected.trial(args.given()).map(|trial| trial.sources()).unwrap_or_default();
        self.cut_short.extend(sources.iter().filter_map(|path| real_path(selected, path)));
    }

    /// Takes in the files of `cases` that no run has loaded.
    fn add_unrun(&mut self, cases: &[Selected<'_>], args: &Args) {
        let selected_files: HashSet<_> = cases.iter().filter_map(real_program).collect();
        // Loading a file gives the profiles of its modules too. So the files that nothing imports go
        // first, or else a long chain would be loaded once for each of its files.
        let mut unrun: Vec<_> = cases.iter().filter(|it| !self.is_counted(it)).collect();
        let imports_of = |selected: &&Selected<'_>| {
            let imports = selected.suite.direct_imports(&selected.case.program, args.given());
            imports.iter().filter_map(|path| real_path(selected, path)).collect::<Vec<_>>()
        };
        let imported: HashSet<_> = unrun.iter().flat_map(imports_of).collect();
        unrun
            .sort_by_cached_key(|it| real_program(it).is_some_and(|path| imported.contains(&path)));
        for selected in unrun {
            let name = name_of(&selected.case.program);
            if self.is_counted(selected) || self.uncounted.contains_key(&name) {
                continue;
            }
            let profiles = selected.unrun(args.given()).unwrap_or_else(|fault| {
                self.uncounted.insert(name, summary(&fault));
                Vec::new()
            });
            for (path, profile) in with_real_paths(selected, profiles) {
                if selected_files.contains(&path) && !self.sums.has(&path) {
                    self.sums.add(path, profile);
                }
            }
        }
    }

    fn is_counted(&self, selected: &Selected<'_>) -> bool {
        real_program(selected).is_some_and(|path| self.sums.has(&path))
    }

    fn finish(mut self, args: &Args) -> SuiteCoverage {
        self.cut_short.iter().for_each(|path| self.sums.cut_short(path));
        let files = self.sums.files().into_iter().map(|(path, sum)| FileCoverage {
            name: sum.source.name().into(),
            path: path.clone(),
            coverage: Coverage::of(sum),
            functions: sum.functions(),
        });
        let (files, uncounted) = (files.collect(), self.uncounted);
        SuiteCoverage { files, uncounted, least_percent: args.fail_under }
    }
}

fn real_path(selected: &Selected<'_>, path: &Path) -> Option<PathBuf> {
    selected.suite.tree().real_path(path).ok()
}

fn real_program(selected: &Selected<'_>) -> Option<PathBuf> {
    real_path(selected, &selected.case.program)
}

fn with_real_paths(
    selected: &Selected<'_>,
    profiles: Vec<Profile>,
) -> impl Iterator<Item = (PathBuf, Profile)> {
    profiles.into_iter().filter_map(|it| Some((real_path(selected, it.source.path()?)?, it)))
}

impl SuiteCoverage {
    /// The commands that were seen to run, and all commands that were counted.
    pub fn totals(&self) -> (u64, u64) {
        let all = || self.files.iter().map(|file| &file.coverage);
        (all().map(|it| it.covered).sum(), all().map(|it| it.code).sum())
    }

    /// Whether the totals are exact.
    pub fn is_complete(&self) -> bool {
        self.uncounted.is_empty() && self.files.iter().all(|file| file.coverage.is_complete())
    }

    /// What fails the suite, unless the coverage is known to reach `--fail-under`.
    pub fn shortfall(&self) -> Option<String> {
        let least = self.least_percent.filter(|&least| least > 0.0)?;
        let (covered, code) = self.totals();
        let is_enough = code == 0 || (100 * covered) as f64 / code as f64 >= least;
        match self.is_complete() {
            _ if is_enough && self.uncounted.is_empty() => None,
            true => Some(format!("coverage is under {least}%")),
            false => Some(format!("coverage may be under {least}%")),
        }
    }
}
