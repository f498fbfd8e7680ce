//! Which programs are compared.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use esorun_toolkit::internal::{NamedProgram, Task};
use esorun_toolkit::{Language, Limits};

use crate::options::DialectArgs;
use crate::show::path::name_of;
use crate::system::files::is_file_or_broken_link;
use crate::system::files::search;
use crate::system::input::whole_file;
use crate::system::program;
use crate::system::status::{Status, report};

/// What the paths name.
#[derive(Debug, Default)]
pub struct Selection {
    /// The gallery's come first.
    pub programs: Vec<NamedProgram>,
    /// The input that they come with.
    pub input: Option<Vec<u8>>,
    /// The status of each file that could not be read. It has been reported.
    pub left_out: Vec<Status>,
}

impl Selection {
    pub fn find(paths: &[PathBuf], dialect: &DialectArgs, limits: &Limits) -> Result<Self> {
        let mut tasks: Vec<Task> = Vec::new();
        let mut files = Vec::new();
        for path in paths {
            // Among several paths, `--lang` may complete a task's name to that of a file.
            let completing = dialect.lang.filter(|_| paths.len() > 1);
            match task_at(path, completing)? {
                Some(task) if tasks.iter().any(|known| known.name() == task.name()) => {}
                Some(task) => tasks.push(task),
                None => files.push(path.clone()),
            }
        }
        let mut selection = Self::default();
        for task in tasks {
            selection.add_task(task, dialect)?;
        }
        let from_gallery = selection.programs.len();
        if !files.is_empty() {
            selection.add_files(&files, dialect, limits)?;
        }
        let (gallery, own) = selection.programs.split_at_mut(from_gallery);
        for example in gallery {
            if own.iter().any(|named| named.name == example.name) {
                example.name += " (gallery)";
            }
        }
        Ok(selection)
    }

    fn add_task(&mut self, task: Task, dialect: &DialectArgs) -> Result<()> {
        let programs = task.programs(&dialect.options())?;
        if programs.is_empty() {
            bail!("this task has no program in that language");
        }
        self.programs.extend(programs);
        self.input = self.input.take().or(task.input().map(Into::into));
        Ok(())
    }

    fn add_files(
        &mut self,
        paths: &[PathBuf],
        dialect: &DialectArgs,
        limits: &Limits,
    ) -> Result<()> {
        let found = search::find(paths, 1);
        if found.is_empty() {
            bail!("there are no programs in {}", name_of(&paths[0]));
        }
        for found in &found {
            match found.program().and_then(|path| open(path, dialect, limits)) {
                Ok(named) => self.programs.push(named),
                Err(error) if paths.contains(&found.path) => return Err(error),
                Err(error) => self.left_out.push(report(&error)),
            }
        }
        let mut beside = found.iter().map(|found| found.path.with_extension("in"));
        if let Some(file) = beside.find(|file| is_file_or_broken_link(file)) {
            self.input = Some(whole_file(&file, limits)?);
        }
        Ok(())
    }
}

/// The task that `path` names. A file or folder of that name wins, if it has programs to offer.
fn task_at(path: &Path, completing: Option<&Language>) -> Result<Option<Task>> {
    let file = completing.map_or(path.into(), |language| program::complete(path, language));
    let is_offered = || {
        let found = search::find(std::slice::from_ref(&file), 1);
        found.iter().any(|found| found.path.exists() || found.program().is_err())
    };
    match Task::named(&path.to_string_lossy()) {
        Ok(task) => Ok((!is_offered()).then_some(task)),
        Err(hint)
            if path.extension().is_none() && path != "-" && !file.exists() && !is_offered() =>
        {
            bail!("there is no file, folder or task {}; {hint}", name_of(path))
        }
        Err(_) => Ok(None),
    }
}

/// `--lang` names the language of the files whose extension names none.
fn open(path: &Path, dialect: &DialectArgs, limits: &Limits) -> Result<NamedProgram> {
    let mut options = dialect.options();
    if Language::of(path).is_some() {
        options.language = None;
    }
    let program = program::open(path, &options, limits.source_bytes())?;
    let bytes = match program.source().path().map(Path::metadata) {
        Some(Ok(file)) if file.is_file() => file.len() as usize,
        _ => program.source().text().len(),
    };
    Ok(NamedProgram { name: program.source().name().into(), program, bytes })
}
