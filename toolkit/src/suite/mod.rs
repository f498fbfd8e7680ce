//! What a tree of files means as a suite. Every tool that takes a folder reads it through here.
//!
//! The [`search`] finds the programs, and the [`catalog`] gives each its cases. [`select`] says which
//! of those are tested, and what is left out. A [`trial`] runs one [`case`], and its
//! [`expectation`] gives the [`verdict`]. A case may name the [`rule`] that it is about, and gets a
//! [`recount`] for coverage. [`findings`] is `check`'s view of a suite.

pub mod args_file;
pub mod case;
mod catalog;
mod diff;
pub mod expectation;
pub mod findings;
pub mod known_failures;
mod modules;
pub mod recount;
pub mod rule;
pub mod search;
pub mod select;
pub mod snapshot;
pub mod trial;
pub mod verdict;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use esorun_common::Source;
use esorun_common::engine::Fault;

use self::args_file::ArgsFile;
use self::case::{Case, Kind};
use self::expectation::{Expectation, Expected};
use self::modules::KnownModules;
use self::search::{Found, SearchResults};
use crate::language::Language;
use crate::options::arguments::Arguments;
use crate::program::Program;
use crate::text::name_of;
use crate::tree::imports::Folders;
use crate::tree::{Identity, Tree, tidy, unreadable};

/// The programs at some paths of a tree, with their cases.
#[derive(Debug)]
pub struct Suite {
    tree: Arc<dyn Tree>,
    /// The paths that were given.
    paths: Vec<PathBuf>,
    search: SearchResults,
    built_in_name: Option<&'static str>,
    /// The files that its programs import. They are found when they are first needed.
    imported: OnceLock<HashSet<Identity>>,
    known_modules: KnownModules,
}

/// The programs of one name in one folder.
#[derive(Debug)]
pub struct TaskPrograms<'a> {
    /// Their path without its extension. If their folder is named after them, it is that folder's path.
    pub path: PathBuf,
    /// In the order of the languages.
    pub programs: Vec<&'a Found>,
}

impl Suite {
    /// Each of `paths` that is no folder is a program. A folder is searched, with its subfolders.
    pub fn at(tree: Arc<dyn Tree>, paths: &[PathBuf]) -> Self {
        Self::to_depth(tree, paths, usize::MAX)
    }

    /// The same without the subfolders.
    pub fn directly_at(tree: Arc<dyn Tree>, paths: &[PathBuf]) -> Self {
        Self::to_depth(tree, paths, 1)
    }

    fn to_depth(tree: Arc<dyn Tree>, paths: &[PathBuf], depth: usize) -> Self {
        let search = search::search(&*tree, paths, depth);
        let (built_in_name, imported, known_modules) = Default::default();
        Self { tree, paths: paths.into(), search, built_in_name, imported, known_modules }
    }

    pub(crate) fn built_in_as(self, name: &'static str) -> Self {
        Self { built_in_name: Some(name), ..self }
    }

    /// Its name, if it is built in.
    pub fn built_in_name(&self) -> Option<&'static str> {
        self.built_in_name
    }

    pub fn is_built_in(&self) -> bool {
        self.built_in_name.is_some()
    }

    pub fn tree(&self) -> &dyn Tree {
        &*self.tree
    }

    /// Its programs and modules, each under one name.
    pub fn programs(&self) -> Vec<&Found> {
        let all = self.search.found.iter().collect();
        search::once(all, |found| found.is_link, |found| found.program_key())
    }

    /// The same, by task.
    pub fn tasks(&self) -> Vec<TaskPrograms<'_>> {
        let mut tasks: Vec<TaskPrograms<'_>> = Vec::new();
        let mut indices = HashMap::new();
        for program in self.programs() {
            let stem = tidy(&program.path).with_extension("");
            let folder = stem.parent().filter(|folder| folder.file_name() == stem.file_name());
            let path = folder.unwrap_or(&stem).into();
            let index = *indices.entry(stem).or_insert(tasks.len());
            match tasks.get_mut(index) {
                Some(task) => task.programs.push(program),
                None => tasks.push(TaskPrograms { path, programs: vec![program] }),
            }
        }
        tasks.iter_mut().for_each(|task| task.programs.sort_by_key(|found| found.language_rank()));
        tasks
    }

    /// The cases of `program`. There is at least one, though it may have no files.
    pub fn cases_of(&self, program: &Path) -> Vec<Case> {
        self.search.catalog.cases(program, |file| self.tree.has_file(file))
    }

    /// The cases of other programs that would read the shared files of `case`.
    pub fn relatives(&self, case: &Case) -> impl Iterator<Item = Case> {
        self.search.catalog.relatives(case)
    }

    /// The file of this `kind` that applies to `case`.
    pub fn file(&self, case: &Case, kind: Kind) -> Option<PathBuf> {
        case.candidates(kind).find(|file| self.tree.has_file(file))
    }

    /// The file of each kind that applies to `case`, in the order of [`Kind::ALL`].
    pub fn files(&self, case: &Case) -> [Option<PathBuf>; 4] {
        Kind::ALL.map(|kind| self.file(case, kind))
    }

    /// Like [`file`](Self::file), but never a shared one.
    pub fn own_file(&self, case: &Case, kind: Kind) -> Option<PathBuf> {
        kind.spellings(case.own(kind)).into_iter().find(|file| self.tree.has_file(file))
    }

    pub fn has_expectation(&self, case: &Case) -> bool {
        self.file(case, Kind::Output).is_some() || self.file(case, Kind::Error).is_some()
    }

    /// Reads the `.out` and the `.err`, for a run by esorun or by another interpreter.
    pub fn expectation(&self, case: &Case, is_external: bool) -> Result<Expectation, Fault> {
        // A case with a rule has a long name, which its report need not repeat.
        let has_rule = self.rule(case).is_some();
        let read = |kind: Kind| {
            let expected = |file: PathBuf| {
                let name =
                    if has_rule { format!("its .{}", kind.extension()) } else { name_of(&file) };
                self.read(&file, usize::MAX).map(|contents| Expected { name, contents })
            };
            self.file(case, kind).map(expected).transpose()
        };
        Ok(Expectation {
            output: read(Kind::Output)?,
            error: read(Kind::Error)?,
            accepts_any_message: is_external,
        })
    }

    /// Reads the `.args`.
    pub fn args_file(&self, case: &Case) -> Result<ArgsFile, Fault> {
        let Some(file) = self.file(case, Kind::Arguments) else { return Ok(ArgsFile::default()) };
        let is_it = |candidate: PathBuf| candidate.file_name() == file.file_name();
        let readers = self.relatives(case).filter(|it| it.candidates(Kind::Arguments).any(is_it));
        let readers = [case.clone()].into_iter().chain(readers);
        let languages: Vec<_> = readers.filter_map(|reader| reader.language()).collect();
        ArgsFile::read(&name_of(&file), self.read(&file, ArgsFile::MAX_SIZE)?, &languages)
    }

    /// The bytes of a file, but at most one more than `limit`.
    pub fn read(&self, file: &Path, limit: usize) -> Result<Vec<u8>, Fault> {
        self.tree.read(file, limit).map_err(|error| unreadable(file, &error))
    }

    /// Reads a program, whose imports are sought in the same tree.
    pub fn open(&self, program: &Path, arguments: &Arguments) -> Result<Program, Fault> {
        self.open_with(program, arguments, self.folders(arguments))
    }

    /// The same for a source that is in no file.
    pub fn identify(&self, source: Source, arguments: &Arguments) -> Result<Program, Fault> {
        Program::identify(source, &arguments.options_in(Arc::clone(&self.tree)))
    }

    fn folders(&self, arguments: &Arguments) -> Rc<Folders> {
        Rc::new(Folders::new(Arc::clone(&self.tree), arguments.folders()))
    }

    fn open_with(
        &self,
        program: &Path,
        arguments: &Arguments,
        folders: Rc<Folders>,
    ) -> Result<Program, Fault> {
        let mut options = arguments.options();
        options.dialect.imports = Some(folders);
        Program::identify(self.tree.source(program, arguments.limits().source_bytes())?, &options)
    }

    /// Every path at which `program` seeks an import, with or without a file there.
    pub fn sought_by(&self, program: &Path, arguments: &Arguments) -> BTreeSet<PathBuf> {
        let folders = self.folders(arguments);
        if Language::of(program).is_none_or(Language::has_imports)
            && let Ok(program) = self.open_with(program, arguments, Rc::clone(&folders))
        {
            // An error is ignored here. Running the program will report it.
            let _ = program.load(&arguments.limits());
        }
        folders.take_sought()
    }

    /// The files that `program` imports, directly or not.
    pub fn imports_of(&self, program: &Path, arguments: &Arguments) -> Vec<PathBuf> {
        let sought = self.sought_by(program, arguments).into_iter();
        sought.filter(|path| self.tree.has_file(path)).collect()
    }

    /// Whether any of its programs imports `module`. The `arguments` are those of the whole suite.
    pub fn is_imported(&self, module: &Path, arguments: &Arguments) -> bool {
        let imported = self.imported.get_or_init(|| {
            let programs = self.search.found.iter().flat_map(Found::program);
            let files = programs.flat_map(|program| self.imports_of(program, arguments));
            files.flat_map(|file| self.tree.identity(&file)).collect()
        });
        self.tree.identity(module).is_ok_and(|identity| imported.contains(&identity))
    }
}
