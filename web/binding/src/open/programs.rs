//! From the programs of a suite to tabs.

use std::path::{Path, PathBuf};

use esorun_toolkit::internal::message;
use esorun_toolkit::internal::message::Fault;
use esorun_toolkit::internal::options::Arguments;
use esorun_toolkit::internal::suite::{Filter, Kind, Suite};
use esorun_toolkit::internal::text::name_of;
use esorun_toolkit::internal::tree::{MemoryTree, Tree};
use esorun_toolkit::{Language, Options, Program, Source};

use super::remarks::Remarks;
use crate::hints::for_page;
use crate::job::ProgramFile;
use crate::limits::limits;

pub const MAX_PROGRAMS: usize = 20;

/// The programs among the files that were chosen by themselves. A file whose language nothing names is
/// one only if there is no other program, since a `README` is often chosen along with the rest.
pub fn among_loose(tree: &MemoryTree, mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    files.retain(|file| Kind::of(file).is_none());
    let is_named = |file: &PathBuf| {
        let source = || tree.source(file, limits().source_bytes());
        Language::of(file).is_some() || source().is_ok_and(|it| language_of(&it).is_some())
    };
    if files.iter().any(is_named) || tree.paths().any(|file| Language::of(file).is_some()) {
        files.retain(is_named);
    }
    files
}

/// The paths of as many programs of `suite` as the page can hold, each along with its modules.
pub fn as_many_as_fit(suite: &Suite, remarks: &mut Remarks) -> Vec<PathBuf> {
    let mut found: Vec<_> =
        suite.select(Filter::default()).into_iter().map(|it| it.found).collect();
    found.dedup_by_key(|found| &found.path);
    // Programs that were chosen stay in their order. In a folder, those of a task go by language.
    found.sort_by_cached_key(|it| {
        (!it.is_given).then(|| (it.path.with_extension(""), it.language_rank()))
    });
    if found.len() > MAX_PROGRAMS {
        // Programs with no expectation go last, since a test would only skip them.
        found.sort_by_cached_key(|it| {
            !suite.cases_of(&it.path).iter().any(|case| suite.has_expectation(case))
        });
    }

    let mut paths: Vec<PathBuf> = Vec::new();
    for found in found {
        let mut needed = vec![found.path.clone()];
        if paths.len() < MAX_PROGRAMS {
            needed.extend(
                suite
                    .imports_of(&found.path, &Arguments::default())
                    .into_iter()
                    .filter(|it| *it != found.path),
            );
        }
        needed.retain(|path| !paths.contains(path));
        match paths.len() + needed.len() <= MAX_PROGRAMS {
            true => paths.extend(needed),
            false => remarks.leave_out(
                name_of(&found.path),
                &format!("since the page holds {MAX_PROGRAMS} programs at most"),
            ),
        }
    }
    paths
}

/// The programs at `paths`. One whose language nothing names is read in the `fallback` language.
pub fn read(
    suite: &Suite,
    paths: &[PathBuf],
    fallback: &Language,
    remarks: &mut Remarks,
) -> Vec<ProgramFile> {
    let mut programs = Vec::new();
    for path in paths {
        match decode(suite.tree(), path, fallback, remarks) {
            Ok(program) => programs.push(program),
            Err(fault) => remarks.say(format!("{}.", message::summary(&for_page(&fault)))),
        }
    }
    programs
}

fn decode(
    tree: &dyn Tree,
    path: &Path,
    fallback: &Language,
    remarks: &mut Remarks,
) -> Result<ProgramFile, Fault> {
    let source = tree.source(path, limits().source_bytes())?;
    let name = source.name();
    if source.stray_byte().is_some() {
        remarks.say(format!("{name} is not UTF-8; it is read as Windows-1252."));
    }
    // A file with a faulty `#!` line still opens, so that the visitor can fix it in the editor.
    let language = language_of(&source).or(Language::of(path)).unwrap_or_else(|| {
        remarks.say(format!(
            "Nothing names the language of {name}; it is read as {}.",
            fallback.title()
        ));
        fallback
    });
    Ok(ProgramFile::new(&source, language))
}

fn language_of(source: &Source) -> Option<&'static Language> {
    Program::new(source.clone(), &Options::default()).ok().map(|program| program.language())
}
