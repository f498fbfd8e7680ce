//! Telling modules from programs, without loading a long chain of them once for each of its files.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use esorun_merriment::Imports;

use super::Suite;
use crate::language::Language;
use crate::options::arguments::Arguments;

/// The files that lead to no main codebox, each with the `-I` folders for which that is known.
#[derive(Debug, Default)]
pub struct KnownModules(Mutex<HashSet<(PathBuf, Vec<PathBuf>)>>);

impl Suite {
    /// Whether the file at `path` is written to be imported, and cannot run by itself.
    pub fn is_module(&self, path: &Path, arguments: &Arguments) -> bool {
        self.leads_only_to_modules(path, arguments)
            || self.open(path, arguments).is_ok_and(|it| it.is_module(&arguments.limits()))
    }

    /// The files that the one at `path` imports itself.
    pub fn direct_imports(&self, path: &Path, arguments: &Arguments) -> Vec<PathBuf> {
        self.look_at(path, arguments).map(|(_, imports)| imports).unwrap_or_default()
    }

    fn leads_only_to_modules(&self, path: &Path, arguments: &Arguments) -> bool {
        let mut known = self.known_modules.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut waiting, mut seen) = (vec![path.to_owned()], HashSet::new());
        while let Some(path) = waiting.pop() {
            let Ok(real_path) = self.tree.real_path(&path) else { return false };
            let key = (real_path, arguments.folders());
            if !known.contains(&key) && seen.insert(key) {
                let Some((true, imports)) = self.look_at(&path, arguments) else { return false };
                waiting.extend(imports);
            }
        }
        known.extend(seen);
        true
    }

    /// If the file's language has modules: whether it looks like one, and the files that it imports.
    fn look_at(&self, path: &Path, arguments: &Arguments) -> Option<(bool, Vec<PathBuf>)> {
        Language::of(path).is_none_or(Language::has_imports).then_some(())?;
        let program = self.open(path, arguments).ok()?;
        let (modules, folders) = (program.language().modules?, self.folders(arguments));
        let names = (modules.import_names)(program.source());
        let imports = names.iter().filter_map(|name| folders.find(name, Some(path)));
        Some(((modules.looks_like_one)(program.source()), imports.collect()))
    }
}
