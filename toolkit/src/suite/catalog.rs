//! What the folders of a suite hold: programs, their labelled cases, and files that none of them reads.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use super::case::{Case, Kind};
use crate::language::Language;
use crate::tree::tidy;

/// Its paths have no leading `./`.
#[derive(Debug, Default)]
pub struct Catalog {
    files: HashSet<PathBuf>,
    /// The programs, by their path without its extension.
    families: HashMap<PathBuf, BTreeSet<PathBuf>>,
    /// For `name`, each LABEL of a file such as `name.LABEL.in`.
    labels: HashMap<PathBuf, BTreeSet<OsString>>,
}

impl Catalog {
    pub fn add_file(&mut self, file: PathBuf) {
        if Language::of(&file).is_some() {
            self.add_program(&file);
        } else if Kind::of(&file).is_some() {
            let labelled = file.with_extension("");
            if let Some(label) = labelled.extension().filter(|label| !label.is_empty())
                && Language::of(&labelled).is_none()
            {
                self.labels.entry(labelled.with_extension("")).or_default().insert(label.into());
            }
        }
        self.files.insert(file);
    }

    /// Makes a file a program, whatever its extension.
    pub fn add_program(&mut self, program: &Path) {
        self.families.entry(program.with_extension("")).or_default().insert(program.into());
    }

    pub fn has(&self, file: &Path) -> bool {
        self.files.contains(tidy(file))
    }

    /// The files that are neither programs nor files of a case, in no order.
    pub fn other_files(&self) -> impl Iterator<Item = &Path> {
        let is_program = |file: &Path| {
            self.families.get(&file.with_extension("")).is_some_and(|family| family.contains(file))
        };
        let files = self.files.iter().map(PathBuf::as_path);
        files.filter(move |file| Kind::of(file).is_none() && !is_program(file))
    }

    /// The cases of other programs that would read the shared files of `case`.
    pub fn relatives(&self, case: &Case) -> impl Iterator<Item = Case> {
        let program = tidy(&case.program);
        let family = self.families.get(&program.with_extension("")).into_iter().flatten();
        let others = family.filter(move |&other| other != program);
        others.map(|other| Case::new(other, case.label.as_deref()))
    }

    /// The cases of `program`. If it has labelled ones, it has an unlabelled one only if there is a
    /// file for that. Whether a file `exists` is the tree's to say, since a file system may ignore
    /// letter case.
    pub fn cases(&self, program: &Path, exists: impl Fn(&Path) -> bool) -> Vec<Case> {
        let plain = Case::new(program, None);
        let labels = self.labels_of(tidy(program));
        let has = |kind| plain.candidates(kind).any(|file| exists(&file));
        let has_plain =
            labels.is_empty() || has(Kind::Output) || has(Kind::Error) || has(Kind::Input);
        let labelled = labels.into_iter().map(|label| Case::new(program, Some(label)));
        has_plain.then_some(plain).into_iter().chain(labelled).collect()
    }

    /// Numbers come first, in order of size.
    fn labels_of(&self, program: &Path) -> Vec<&OsStr> {
        let prefixes = [program.to_owned(), program.with_extension("")];
        // `name.LABEL.out` is no case of `name` if it belongs to `name.LABEL` or `name.LABEL.ext`.
        let is_taken = |label: &OsStr| {
            let mut owners = prefixes.iter().map(|prefix| prefix.with_added_extension(label));
            owners.any(|owner| self.files.contains(&owner) || self.families.contains_key(&owner))
        };
        let labels = prefixes.iter().filter_map(|prefix| self.labels.get(prefix)).flatten();
        let mut labels: Vec<_> =
            labels.map(OsString::as_os_str).filter(|label| !is_taken(label)).collect();
        labels.sort_by_key(|&label| {
            let number = label.to_str().and_then(|digits| digits.parse::<u64>().ok());
            (number.is_none(), number, label)
        });
        labels.dedup();
        labels
    }

    /// The files with a suite's extensions that no program here reads, in order of path.
    pub fn unused(&self, exists: impl Fn(&Path) -> bool) -> Vec<&Path> {
        let listed = self.files.iter().filter(|file| Kind::of(file).is_some());
        let mut unused: HashSet<_> = listed.map(PathBuf::as_path).collect();
        let kinds = Kind::ALL.into_iter();
        let kinds: Vec<_> =
            kinds.filter(|&kind| unused.iter().any(|file| Kind::of(file) == Some(kind))).collect();
        for case in
            self.families.values().flatten().flat_map(|program| self.cases(program, &exists))
        {
            for &kind in &kinds {
                if let Some(file) = case.candidates(kind).find(|file| self.files.contains(file)) {
                    unused.remove(file.as_path());
                }
            }
        }
        let mut unused: Vec<_> = unused.into_iter().collect();
        unused.sort();
        unused
    }
}
