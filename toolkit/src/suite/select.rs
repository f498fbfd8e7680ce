//! Which cases of a suite are tested, and which files are left out.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Suite;
use super::case::{Case, Kind};
use super::search::{Found, once};
use crate::language::Language;
use crate::text::name_of;
use crate::tree::{Identity, is_hidden, tidy};

/// Which cases are wanted. The default is all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Filter<'a> {
    pub language: Option<&'static Language>,
    /// If there are any, a name must contain one of these texts.
    pub included: &'a [String],
    /// A name must contain none of these.
    pub excluded: &'a [String],
}

/// A case, and where its program was found.
#[derive(Clone, Debug)]
pub struct Selected<'a> {
    pub suite: &'a Suite,
    pub found: &'a Found,
    pub case: Case,
}

/// Why a file or a folder is no part of a suite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LeftOut {
    /// It is named like a file of a case, but no program reads it.
    Unused,
    /// Its extension is not that of a language or of a case's file.
    OtherExtension,
    /// Its name starts with a dot.
    Hidden,
}

impl Filter<'_> {
    fn passes(&self, name: &str) -> bool {
        let has_any = |texts: &[String]| texts.iter().any(|text| name.contains(text));
        (self.included.is_empty() || has_any(self.included)) && !has_any(self.excluded)
    }
}

impl Suite {
    /// The cases that pass `filter`, in order of path.
    pub fn select(&self, filter: Filter<'_>) -> Vec<Selected<'_>> {
        let mut selected = Vec::new();
        for found in &self.search.found {
            let language = Language::of(&found.path);
            let mut cases = Vec::new();
            if language.is_none() && found.obstacle.is_some() {
                // A folder that cannot be read may hold any case, so only its own name can exclude it.
                cases.push(Case::new(&found.path, None));
                cases.retain(|case| Filter { included: &[], ..filter }.passes(&case.name()));
            } else if filter.language.zip(language).is_none_or(|(only, own)| only == own) {
                cases = self.cases_of(&found.path);
                cases.retain(|case| filter.passes(&case.name()));
            }
            selected.extend(cases.into_iter().map(|case| Selected { suite: self, found, case }));
        }
        // A case with a rule may import a module from beside it. Such a module is no case itself,
        // unless it has an expectation of its own.
        let modules = LazyCell::new(|| self.modules_of_rules());
        selected.retain(|Selected { case, .. }| {
            !case.language().is_some_and(Language::has_imports)
                || self.has_expectation(case)
                || !modules.contains(&case.program)
        });
        self.each_once(selected)
    }

    /// A second name for a program makes a second case only if it has other files beside it.
    fn each_once<'a>(&self, mut cases: Vec<Selected<'a>>) -> Vec<Selected<'a>> {
        let mut seen = HashSet::new();
        let programs = self.search.found.iter().map(Found::program_key);
        let repeated: HashSet<_> = programs.filter(|key| !seen.insert(key.clone())).collect();
        if repeated.is_empty() {
            return cases;
        }

        let mut tested = HashSet::new();
        for Selected { found, case, .. } in &cases {
            if repeated.contains(&found.program_key()) && self.has_expectation(case) {
                tested.insert(found.program_key());
            }
        }
        cases.retain(|Selected { found, case, .. }| {
            !tested.contains(&found.program_key())
                || self.has_expectation(case)
                || self.file(case, Kind::Input).is_some()
        });
        let key = |Selected { found, case, .. }: &Selected<'_>| {
            let program = found.program_key();
            let files = repeated.contains(&program).then(|| self.surroundings(case));
            (program, case.label.clone(), files)
        };
        once(cases, |selected| selected.found.is_link, key)
    }

    /// What decides a case, apart from the program: its files, and the folder of its imports.
    fn surroundings(&self, case: &Case) -> Vec<Option<Identity>> {
        let imports =
            case.language().is_some_and(Language::has_imports) && self.has_expectation(case);
        let folder = imports.then(|| case.program.with_file_name("."));
        let files = self.files(case);
        files.into_iter().chain([folder]).map(|file| self.tree.identity(&file?).ok()).collect()
    }

    /// The files with a case's extension that no program reads, if their names pass `filter`.
    pub fn unused(&self, filter: Filter<'_>) -> Vec<PathBuf> {
        let stems: HashSet<_> = self.paths.iter().map(|it| tidy(it).with_extension("")).collect();
        // A file counts if it is in a searched folder, or is named after a program that was given.
        let is_within_reach = |file: &Path| {
            let shorter = |path: &PathBuf| path.extension().map(|_| path.with_extension(""));
            file.parent().is_some_and(|folder| self.search.folders.contains(folder))
                || std::iter::successors(Some(file.into()), shorter).any(|it| stems.contains(&it))
        };
        let mut files = self.search.catalog.unused(|file| self.tree.has_file(file));
        files.retain(|file| !is_hidden(file) && is_within_reach(file));
        files.retain(|file| filter.passes(&name_of(file)));

        // A case may read a file under another name: through a link, or where letter case does not count.
        let kinds: HashSet<_> = files.iter().filter_map(|file| Kind::of(file)).collect();
        let cases = if kinds.is_empty() { Vec::new() } else { self.select(Filter::default()) };
        let read = cases.iter().flat_map(|it| kinds.iter().map(|&kind| self.file(&it.case, kind)));
        let read: HashSet<_> = read.flatten().flat_map(|file| self.tree.identity(&file)).collect();
        files.retain(|file| !self.tree.identity(file).is_ok_and(|it| read.contains(&it)));
        files.into_iter().map(Into::into).collect()
    }

    /// All that the search came upon and that is no part of the suite, by reason and then by path.
    pub fn left_out(&self) -> Vec<(LeftOut, PathBuf)> {
        let unused = self.unused(Filter::default()).into_iter().map(|it| (LeftOut::Unused, it));
        let others = self.search.catalog.other_files().filter(|file| !is_hidden(file));
        let others = others.map(|file| (LeftOut::OtherExtension, file.into()));
        let hidden = self.search.hidden.iter().map(|path| (LeftOut::Hidden, path.clone()));
        let mut all: Vec<_> = unused.chain(others).chain(hidden).collect();
        all.sort();
        all
    }
}
