//! Which programs are compared, and whether as one set or task by task.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};
use esorun_toolkit::Language;
use esorun_toolkit::internal::compare::Member;
use esorun_toolkit::internal::suite::{BuiltIn, Suite};
use esorun_toolkit::internal::task_table::SuiteTask;

use crate::show::path::name_of;
use crate::system::files::disk::Disk;
use crate::system::program;

/// What the paths name.
#[derive(Debug)]
pub struct Selection {
    /// The built-in suites, and then one suite for all paths on the disk.
    pub suites: Vec<Suite>,
    pub is_by_task: bool,
}

impl Selection {
    pub fn find(paths: &[PathBuf], language: Option<&Language>, by_task: bool) -> Result<Self> {
        let (mut built_in, files) = split_off_built_in(paths, language)?;
        let is_task = |it: &BuiltIn| matches!(it, BuiltIn::Task(_));
        if built_in.iter().any(|it| matches!(it, BuiltIn::Gallery)) {
            built_in.retain(|it| !is_task(it));
        }
        // The paths also make a table if all their programs are in subfolders.
        let asks_for_table = by_task || !built_in.iter().all(is_task) || built_in.len() > 1;
        let one_set = (!asks_for_table).then(|| Suite::directly_at(Arc::new(Disk), &files));
        let one_set = one_set.filter(|suite| files.is_empty() || !suite.programs().is_empty());
        let is_by_task = one_set.is_none();
        let on_disk = one_set.unwrap_or_else(|| Suite::at(Arc::new(Disk), &files));
        if let Some(first) = files.first().filter(|_| on_disk.programs().is_empty()) {
            bail!("there are no programs in {}", name_of(first));
        }
        let suites = built_in.iter().map(|it| it.suite_in(Path::new(""))).chain([on_disk]);
        Ok(Self { suites: suites.collect(), is_by_task })
    }

    /// All programs as one set. Of a gallery task, a `language` selects one.
    pub fn members(&self, language: Option<&Language>) -> Result<Vec<Member<'_>>> {
        let mut members = Vec::new();
        for suite in &self.suites {
            if !suite.is_built_in() {
                members.extend(suite.programs().into_iter().map(|found| Member { suite, found }));
                continue;
            }
            match SuiteTask::all_in(std::slice::from_ref(suite), language).pop() {
                Some(task) => members.extend(task.members),
                None => bail!("this task has no program in that language"),
            }
        }
        Ok(members)
    }
}

/// The built-in suites among `paths`, each once, and the other paths.
fn split_off_built_in(
    paths: &[PathBuf],
    language: Option<&Language>,
) -> Result<(Vec<BuiltIn>, Vec<PathBuf>)> {
    let (mut built_in, mut files) = (Vec::<BuiltIn>::new(), Vec::new());
    for path in paths {
        let file = program::complete_unless_folder(path, language);
        // Only among several paths may `--lang` complete a task's name to that of a file.
        let on_disk = if paths.len() > 1 { &file } else { path };
        match BuiltIn::among(BuiltIn::suites(), &name_of(path)) {
            Ok(named) if built_in.iter().any(|known| known.name() == named.name()) => {}
            Ok(named) if !has_programs(on_disk) => built_in.push(named),
            Err(hint)
                if path.extension().is_none()
                    && path != "-"
                    && !on_disk.exists()
                    && !has_programs(on_disk) =>
            {
                bail!("there is no file, folder or task {}; {hint}", name_of(path))
            }
            _ => files.push(file),
        }
    }
    Ok((built_in, files))
}

/// Whether there is a file at `path`, or a folder that has programs or may have some.
fn has_programs(path: &Path) -> bool {
    let suite = Suite::at(Arc::new(Disk), &[path.into()]);
    suite.programs().iter().any(|found| found.path.exists() || found.program().is_err())
}
