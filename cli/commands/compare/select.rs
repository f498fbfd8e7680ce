//! Which programs are compared.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};
use esorun_toolkit::Language;
use esorun_toolkit::internal::NamedProgram;
use esorun_toolkit::internal::options::Arguments;
use esorun_toolkit::internal::suite::{BuiltIn, Case, Found, Kind, Suite};

use crate::options::options_on_disk;
use crate::show::path::name_of;
use crate::system::files::disk::Disk;
use crate::system::input::within_memory;
use crate::system::program;
use crate::system::status::{Status, as_error, report};

/// What the paths name.
#[derive(Debug)]
pub struct Selection {
    /// One set for each task, or else one for all programs.
    pub sets: Vec<ProgramSet>,
    pub is_by_task: bool,
    /// The status for the files that could not be read. They have been reported.
    pub worst: Status,
}

/// Programs that are compared with each other.
#[derive(Debug, Default)]
pub struct ProgramSet {
    /// The name of its task. It is empty unless the comparison is by task.
    pub task: String,
    /// The gallery's come first.
    pub programs: Vec<NamedProgram>,
    /// The input that they come with.
    pub input: Vec<u8>,
    pub modules: Vec<String>,
    /// How many files could not be read.
    pub left_out: usize,
}

/// A program, and the suite that it is in.
type Member<'a> = (&'a Suite, &'a Found);

impl Selection {
    pub fn find(paths: &[PathBuf], given: &Arguments) -> Result<Self> {
        let (built_in, files) = split_off_built_in(paths, given.language())?;
        let mut on_disk = Suite::directly_at(Arc::new(Disk), &files);
        let mut is_by_task = built_in.iter().any(|it| matches!(it, BuiltIn::Gallery));
        if let Some(first) = files.first().filter(|_| is_by_task || on_disk.programs().is_empty()) {
            (on_disk, is_by_task) = (Suite::at(Arc::new(Disk), &files), true);
            if on_disk.programs().is_empty() {
                bail!("there are no programs in {}", name_of(first));
            }
        }

        let suites: Vec<_> = built_in.iter().map(|it| it.suite_in(Path::new(""))).collect();
        let mut tasks: Vec<(String, Vec<Member<'_>>)> = Vec::new();
        for suite in &suites {
            let before = tasks.len();
            tasks.extend(tasks_of(suite, given.language()));
            if tasks.len() == before {
                bail!("this task has no program in that language");
            }
        }
        if is_by_task {
            tasks.extend(tasks_of(&on_disk, None));
        } else {
            let own = on_disk.programs().into_iter().map(|found| (&on_disk, found));
            let all = tasks.into_iter().flat_map(|(_, members)| members).chain(own);
            tasks = vec![(String::new(), all.collect())];
        }

        let mut selection = Self { sets: Vec::new(), is_by_task, worst: Status::Success };
        for (task, members) in tasks {
            selection.add(task, &members, given)?;
        }
        Ok(selection)
    }

    fn add(&mut self, task: String, members: &[Member<'_>], given: &Arguments) -> Result<()> {
        let mut set = ProgramSet { task, ..ProgramSet::default() };
        let is_own = |(suite, _): &&Member<'_>| suite.built_in_name().is_none();
        for member @ &(suite, found) in members {
            match open(suite, found, given) {
                Ok(named) if is_skipped(suite, found, &named) => set.modules.push(named.name),
                Ok(mut named) => {
                    let has_namesake =
                        || members.iter().filter(is_own).any(|(_, it)| it.path == found.path);
                    if !is_own(&member) && has_namesake() {
                        named.name += " (gallery)";
                    }
                    set.programs.push(named);
                }
                Err(error) if found.is_given => return Err(error),
                Err(error) => {
                    self.worst = self.worst.max(report(&error));
                    set.left_out += 1;
                }
            }
        }
        // An input beside the user's own programs goes before the gallery's.
        let mut providers = members.iter().filter(is_own).chain(members);
        let input = providers.find_map(|&(suite, found)| {
            Some((suite, suite.file(&plain_case(found), Kind::Input)?))
        });
        if let Some((suite, file)) = input {
            let limits = given.limits().for_batch();
            set.input = within_memory(
                suite.read(&file, limits.memory_bytes()).map_err(as_error)?,
                &limits,
            )?;
        }
        self.sets.push(set);
        Ok(())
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

/// The tasks of `suite`, by name. With a language, they have `only` the programs in that language.
fn tasks_of<'a>(suite: &'a Suite, only: Option<&Language>) -> Vec<(String, Vec<Member<'a>>)> {
    let mut tasks = Vec::new();
    for mut task in suite.tasks() {
        task.programs
            .retain(|found| only.is_none_or(|only| Language::of(&found.path) == Some(only)));
        if !task.programs.is_empty() {
            tasks
                .push((task.name, task.programs.into_iter().map(|found| (suite, found)).collect()));
        }
    }
    tasks
}

/// The case with no label, which says how a program is compared.
fn plain_case(found: &Found) -> Case {
    Case::new(&found.path, None)
}

/// Whether it is a module of which nothing is expected, so that `test` would skip it as well.
fn is_skipped(suite: &Suite, found: &Found, named: &NamedProgram) -> bool {
    !suite.has_expectation(&plain_case(found)) && named.program.is_module(&named.limits)
}

fn open(suite: &Suite, found: &Found, given: &Arguments) -> Result<NamedProgram> {
    let path = found.program().map_err(as_error)?;
    // `--lang` names the language of the files whose extension names none.
    let given = given.only(|row| row.name != "--lang" || Language::of(path).is_none());
    let arguments = suite.args_file(&plain_case(found)).and_then(|file| file.after(&given));
    let arguments = arguments.map_err(as_error)?;
    let limits = arguments.limits().for_batch();
    let program = match path == "-" {
        true => program::open(path, &options_on_disk(&arguments), limits.source_bytes())?,
        false => suite.open(path, &arguments).map_err(as_error)?,
    };
    // The text may be shorter or longer than its file, which can be in UTF-16. A pipe has no size.
    let size = suite.tree().size(path).filter(|_| path != "-");
    let bytes = size.unwrap_or(program.source().text().len());
    Ok(NamedProgram { name: program.source().name().into(), program, limits, bytes })
}
