//! Which file a blessed result may go to.
//!
//! A shared file changes only if every program that would read it was run and wants the same
//! contents. Otherwise a program gets a file of its own.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Result, bail};
use esorun_toolkit::internal::judge::{KnownFailures, Trial};
use esorun_toolkit::internal::suite::{Case, Kind};
use esorun_toolkit::internal::tree::{Identity, Tree, tidy};

use crate::commands::test::run::Run;
use crate::show::path::name_of;
use crate::system::files::disk::Disk;

pub struct Sharing<'a> {
    known_failures: &'a KnownFailures,
    /// The runs that expect what is in each file, under whichever of its names.
    readers: HashMap<Identity, Vec<Reader<'a>>>,
    /// The results that are being recorded.
    results: HashMap<Case, &'a Run<'a>>,
}

struct Reader<'a> {
    case: &'a Case,
    name: PathBuf,
}

/// What the file of this `kind` should hold for `run`, if there should be one.
pub fn contents(kind: Kind, run: &Run<'_>) -> Option<Vec<u8>> {
    match (kind, &run.capture.error) {
        (Kind::Error, None) => None,
        // Another interpreter's message would never match esorun's, so the file is left empty,
        // which accepts any error.
        (Kind::Error, Some(_)) if run.is_external => Some(Vec::new()),
        (Kind::Error, Some(fault)) => Some(format!("{}\n", fault.message).into()),
        _ => Some(run.capture.output.clone()),
    }
}

/// A file of this `kind` that would apply to the case of `trial` alone.
pub fn new_file(&Trial { suite, case, .. }: &Trial<'_>, kind: Kind) -> PathBuf {
    match suite.relatives(case).next() {
        None => case.shared(kind),
        Some(_) => case.own(kind),
    }
}

impl<'a> Sharing<'a> {
    pub fn among(runs: &[&'a Run<'a>], known_failures: &'a KnownFailures) -> Self {
        let mut readers: HashMap<_, Vec<_>> = HashMap::new();
        for &Trial { suite, case, .. } in runs.iter().map(|run| &run.trial) {
            for name in
                [Kind::Output, Kind::Error].into_iter().filter_map(|kind| suite.file(case, kind))
            {
                if let Ok(file) = Disk.identity(&name) {
                    readers.entry(file).or_default().push(Reader { case, name });
                }
            }
        }
        Self { known_failures, readers, results: HashMap::new() }
    }

    pub fn will_record(&mut self, runs: &[&'a Run<'a>]) {
        self.results = runs.iter().map(|&run| (run.trial.case.tidy(), run)).collect();
    }

    /// The file of this `kind` in which the case of `trial` may have the contents `wanted`.
    pub fn file_for(
        &self,
        trial: &Trial<'_>,
        kind: Kind,
        wanted: &Option<Vec<u8>>,
    ) -> Result<PathBuf> {
        let &Trial { suite, case, .. } = trial;
        let agrees = |other: &Case| {
            self.results.get(&other.tidy()).is_some_and(|run| contents(kind, run) == *wanted)
        };
        // A known failure with no expectation yet needs the right answer of another program to fail on.
        let awaits_answer = |other: &Case| {
            self.known_failures.listing(other).is_some() && !suite.has_expectation(other)
        };
        let is_unharmed = |other: Case| {
            suite.own_file(&other, kind).is_some() || agrees(&other) || awaits_answer(&other)
        };
        // In a folder that cannot be listed, there is no telling who else reads the file.
        let is_listed = || case.program.with_file_name(".").read_dir().is_ok();
        let file = match suite.own_file(case, kind) {
            Some(own) => own,
            None if is_listed() && suite.relatives(case).all(is_unharmed) => {
                suite.file(case, kind).unwrap_or(case.shared(kind))
            }
            None => case.own(kind),
        };

        // Removing one name of a file harms no other.
        let identity = Disk.identity(&file).ok().filter(|_| wanted.is_some());
        for reader in identity.iter().filter_map(|file| self.readers.get(file)).flatten() {
            if tidy(&reader.name) != tidy(&file) && !agrees(reader.case) {
                let [file, other] = [&file, &reader.name].map(name_of);
                bail!("cannot write {file}: it is the same file as {other}");
            }
        }
        Ok(file)
    }
}
