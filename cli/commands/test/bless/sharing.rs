//! Which file a blessed result may go to.
//!
//! A shared file changes only if every program that would read it was run and wants the same
//! contents. Otherwise a program gets a file of its own.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Result, bail};
use esorun_toolkit::internal::suite::tidy;

use crate::commands::test::cases::{Case, CaseFiles, Catalog, Kind};
use crate::commands::test::run::Run;
use crate::show::path::name_of;
use crate::system::files::identity::Identity;

pub struct Sharing<'a> {
    catalog: &'a Catalog,
    /// The runs that expect what is in each file, under whichever of its names.
    readers: HashMap<Identity, Vec<Reader<'a>>>,
    /// The results that are being recorded.
    results: HashMap<Case, &'a Run>,
}

struct Reader<'a> {
    case: &'a Case,
    name: PathBuf,
}

/// What the file of this `kind` should hold for `run`, if there should be one.
pub fn contents(kind: Kind, run: &Run) -> Option<Vec<u8>> {
    match (kind, &run.capture.error) {
        (Kind::Error, None) => None,
        // Another interpreter's message would never match esorun's, so the file is left empty,
        // which accepts any error.
        (Kind::Error, Some(_)) if run.is_external => Some(Vec::new()),
        (Kind::Error, Some(fault)) => Some(format!("{}\n", fault.message).into()),
        _ => Some(run.capture.output.clone()),
    }
}

impl<'a> Sharing<'a> {
    pub fn among(cases: impl Iterator<Item = &'a Case>, catalog: &'a Catalog) -> Self {
        let mut readers: HashMap<_, Vec<_>> = HashMap::new();
        for case in cases {
            for name in [Kind::Output, Kind::Error].into_iter().filter_map(|kind| case.find(kind)) {
                if let Ok(file) = Identity::of(&name) {
                    readers.entry(file).or_default().push(Reader { case, name });
                }
            }
        }
        Self { catalog, readers, results: HashMap::new() }
    }

    pub fn will_record(&mut self, runs: &[(&'a Case, &'a Run)]) {
        self.results = runs.iter().map(|&(case, run)| (case.tidy(), run)).collect();
    }

    /// A file of this `kind` that would apply to `case` alone.
    pub fn new_file(&self, case: &Case, kind: Kind) -> PathBuf {
        match self.catalog.relatives(case).next() {
            None => case.shared(kind),
            Some(_) => case.own(kind),
        }
    }

    /// The file of this `kind` in which `case` may have the contents `wanted`.
    pub fn file_for(&self, case: &Case, kind: Kind, wanted: &Option<Vec<u8>>) -> Result<PathBuf> {
        let agrees = |other: &Case| {
            self.results.get(&other.tidy()).is_some_and(|run| contents(kind, run) == *wanted)
        };
        let is_unharmed = |other: Case| other.find_own(kind).is_some() || agrees(&other);
        // In a folder that cannot be listed, there is no telling who else reads the file.
        let is_listed = || case.program.with_file_name(".").read_dir().is_ok();
        let file = match case.find_own(kind) {
            Some(own) => own,
            None if is_listed() && self.catalog.relatives(case).all(is_unharmed) => {
                case.find(kind).unwrap_or(case.shared(kind))
            }
            None => case.own(kind),
        };

        // Removing one name of a file harms no other.
        let identity = Identity::of(&file).ok().filter(|_| wanted.is_some());
        for reader in identity.iter().filter_map(|file| self.readers.get(file)).flatten() {
            if tidy(&reader.name) != tidy(&file) && !agrees(reader.case) {
                let [file, other] = [&file, &reader.name].map(name_of);
                bail!("cannot write {file}: it is the same file as {other}");
            }
        }
        Ok(file)
    }
}
