//! What the folders of a suite hold: programs, their labelled cases, and files that none of them reads.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

use esorun_toolkit::Language;

use super::{Case, Kind};
use crate::system::files::is_file_or_broken_link;
use crate::system::files::search::tidy;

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
    /// Lists the `searched` folders, and in any other the files that are named like one of `programs`.
    /// Those count as programs whatever their extension.
    pub fn new(searched: &[PathBuf], programs: &[&Path]) -> Self {
        let searched: HashSet<_> = searched.iter().map(|folder| as_parent(folder)).collect();
        let mut others: HashMap<&Path, HashSet<&OsStr>> = HashMap::new();
        for program in programs {
            if let Some((folder, prefix)) =
                program.parent().map(as_parent).zip(program.file_prefix())
                && !searched.contains(folder)
            {
                others.entry(folder).or_default().insert(prefix);
            }
        }

        let mut catalog = Self::default();
        for folder in searched {
            catalog.add_folder(folder, |_| true);
        }
        for (folder, prefixes) in others {
            catalog.add_folder(folder, |name| {
                name.file_prefix().is_some_and(|own| prefixes.contains(own))
            });
        }
        for program in programs.iter().filter(|program| Language::of(program).is_none()) {
            catalog.add_program(tidy(program));
        }
        catalog
    }

    fn add_folder(&mut self, folder: &Path, is_wanted: impl Fn(&Path) -> bool) {
        // The search reports a folder that cannot be read.
        let Ok(entries) = Path::new(".").join(folder).read_dir() else { return };
        for entry in entries.flatten() {
            let name = PathBuf::from(entry.file_name());
            if is_wanted(&name) && is_file(&entry) {
                self.add_file(folder.join(name));
            }
        }
    }

    fn add_file(&mut self, file: PathBuf) {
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

    fn add_program(&mut self, program: &Path) {
        self.families.entry(program.with_extension("")).or_default().insert(program.into());
    }

    /// The cases of other programs that would read the shared files of `case`.
    pub fn relatives(&self, case: &Case) -> impl Iterator<Item = Case> {
        let program = tidy(&case.program);
        let family = self.families.get(&program.with_extension("")).into_iter().flatten();
        let others = family.filter(move |&other| other != program);
        others.map(|other| Case::new(other, case.label.as_deref()))
    }

    /// The cases of `program`. If it has labelled ones, it has an unlabelled one only if there is a
    /// file for that.
    pub fn cases(&self, program: &Path) -> Vec<Case> {
        let plain = Case::new(program, None);
        let labels = self.labels_of(tidy(program));
        let has_plain = labels.is_empty() || plain.has_input_or_expectation();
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
    pub fn unused(&self) -> Vec<&Path> {
        let listed = self.files.iter().filter(|file| Kind::of(file).is_some());
        let mut unused: HashSet<_> = listed.map(PathBuf::as_path).collect();
        let kinds = Kind::ALL.into_iter();
        let kinds: Vec<_> =
            kinds.filter(|&kind| unused.iter().any(|file| Kind::of(file) == Some(kind))).collect();
        for case in self.families.values().flatten().flat_map(|program| self.cases(program)) {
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

/// `folder` as it stands before the names of its files, where the current one is left out.
pub fn as_parent(folder: &Path) -> &Path {
    folder.strip_prefix(".").unwrap_or(folder)
}

fn is_file(entry: &DirEntry) -> bool {
    match entry.file_type() {
        Ok(link) if link.is_symlink() => is_file_or_broken_link(&entry.path()),
        other => other.is_ok_and(|kind| kind.is_file()),
    }
}
