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

/// What one file shows without its imports being read.
struct Outline {
    looks_like_module: bool,
    imports: Vec<PathBuf>,
}

impl Suite {
    /// Whether the file at `path` is written to be imported, and cannot run by itself.
    pub fn is_module(&self, path: &Path, arguments: &Arguments) -> bool {
        self.leads_only_to_modules(path, arguments)
            || self.open(path, arguments).is_ok_and(|it| it.is_module(&arguments.limits()))
    }

    /// The files that the one at `path` imports itself.
    pub fn direct_imports(&self, path: &Path, arguments: &Arguments) -> Vec<PathBuf> {
        self.outline(path, arguments).map(|outline| outline.imports).unwrap_or_default()
    }

    fn leads_only_to_modules(&self, path: &Path, arguments: &Arguments) -> bool {
        let mut known = self.known_modules.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut waiting, mut seen) = (vec![path.to_owned()], HashSet::new());
        while let Some(path) = waiting.pop() {
            let Ok(real_path) = self.tree.real_path(&path) else { return false };
            let key = (real_path, arguments.folders());
            if !known.contains(&key) && seen.insert(key) {
                match self.outline(&path, arguments) {
                    Some(outline) if outline.looks_like_module => waiting.extend(outline.imports),
                    _ => return false,
                }
            }
        }
        known.extend(seen);
        true
    }

    /// It gives `None` if the file cannot be opened, or its language has no modules.
    fn outline(&self, path: &Path, arguments: &Arguments) -> Option<Outline> {
        if Language::of(path).is_some_and(|language| !language.has_imports()) {
            return None;
        }
        let program = self.open(path, arguments).ok()?;
        let (modules, folders) = (program.language().modules?, self.folders(arguments));
        let names = (modules.import_names)(program.source());
        let imports = names.iter().filter_map(|name| folders.find(name, Some(path)));
        let looks_like_module = (modules.looks_like_one)(program.source());
        Some(Outline { looks_like_module, imports: imports.collect() })
    }
}
