//! Which file a blessed result may go to.
//!
//! A shared file changes only if every program that would read it was run and wants the same
//! contents. Otherwise a program gets a file of its own.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use esorun_toolkit::Capture;

use super::expectation::Kind;
use crate::show::path::name_of;
use crate::system::identity::Identity;
use crate::system::search::{self, tidy};

pub struct Sharing<'a> {
    /// All programs in the folders of the runs, by their path without its extension.
    families: HashMap<PathBuf, Vec<PathBuf>>,
    /// The runs that expect what is in each file, under whichever of its names.
    readers: HashMap<Identity, Vec<Reader<'a>>>,
    /// The results that are being recorded.
    results: HashMap<&'a Path, &'a Capture>,
}

struct Reader<'a> {
    program: &'a Path,
    name: PathBuf,
}

/// What the file of this `kind` should hold for `capture`, if there should be one.
pub fn contents(kind: Kind, capture: &Capture) -> Option<Vec<u8>> {
    match kind {
        Kind::Error => capture.error.as_ref().map(|fault| format!("{}\n", fault.message).into()),
        _ => Some(capture.output.clone()),
    }
}

impl<'a> Sharing<'a> {
    pub fn among(programs: impl Iterator<Item = &'a Path>) -> Self {
        let mut folders = BTreeSet::new();
        let mut readers: HashMap<_, Vec<_>> = HashMap::new();
        for program in programs {
            folders.insert(program.with_file_name("."));
            for name in [Kind::Output, Kind::Error].iter().filter_map(|kind| kind.find(program)) {
                if let Ok(file) = Identity::of(&name) {
                    readers.entry(file).or_default().push(Reader { program, name });
                }
            }
        }
        let mut families: HashMap<_, Vec<_>> = HashMap::new();
        for found in folders.into_iter().flat_map(|folder| search::every_name(&[folder], 1)) {
            families.entry(found.path.with_extension("")).or_default().push(found.path);
        }
        Self { families, readers, results: HashMap::new() }
    }

    pub fn will_record(&mut self, runs: &[(&'a Path, &'a Capture)]) {
        self.results = runs.iter().map(|&(path, capture)| (tidy(path), capture)).collect();
    }

    /// A file of this `kind` that would apply to `program` alone.
    pub fn new_file(&self, program: &Path, kind: Kind) -> PathBuf {
        match self.relatives(program).next() {
            None => kind.shared(program),
            Some(_) => kind.own(program),
        }
    }

    /// The file of this `kind` in which `program` may have the contents `wanted`.
    pub fn file_for(
        &self,
        program: &Path,
        kind: Kind,
        wanted: &Option<Vec<u8>>,
    ) -> Result<PathBuf> {
        let agrees = |other: &Path| {
            self.results.get(tidy(other)).is_some_and(|result| contents(kind, result) == *wanted)
        };
        let is_unharmed =
            |other: &PathBuf| kind.existing(kind.own(other)).is_some() || agrees(other);
        // In a folder that cannot be listed, there is no telling who else reads the file.
        let is_listed = || program.with_file_name(".").read_dir().is_ok();
        let file = match kind.existing(kind.own(program)) {
            Some(own) => own,
            None if is_listed() && self.relatives(program).all(is_unharmed) => {
                kind.find(program).unwrap_or(kind.shared(program))
            }
            None => kind.own(program),
        };

        // Removing one name of a file harms no other.
        let identity = Identity::of(&file).ok().filter(|_| wanted.is_some());
        for reader in identity.iter().filter_map(|file| self.readers.get(file)).flatten() {
            if tidy(&reader.name) != tidy(&file) && !agrees(reader.program) {
                let [file, other] = [&file, &reader.name].map(name_of);
                bail!("cannot write {file}: it is the same file as {other}");
            }
        }
        Ok(file)
    }

    /// The other programs that would read the shared files of `program`.
    fn relatives(&self, program: &Path) -> impl Iterator<Item = &PathBuf> {
        let program = tidy(program);
        let family = self.families.get(&program.with_extension(""));
        family.into_iter().flatten().filter(move |&other| other != program)
    }
}
