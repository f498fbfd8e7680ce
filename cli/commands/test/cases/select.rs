//! Which cases make up a suite.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use esorun_toolkit::Language;
use esorun_toolkit::internal::suite::tidy;

use super::listing::{as_parent, list};
use super::{Case, CaseFiles, Catalog, Kind};
use crate::commands::test::args::Args;
use crate::show::path::name_of;
use crate::system::files::identity::Identity;
use crate::system::files::search::{Found, SearchResults, is_hidden};
use crate::system::files::{is_file_or_broken_link, search};

#[derive(Debug)]
pub struct Selection {
    pub cases: Vec<Selected>,
    /// The files with a suite's extensions that no program reads.
    pub unused: Vec<PathBuf>,
    pub catalog: Catalog,
}

#[derive(Debug)]
pub struct Selected {
    pub case: Case,
    /// Why the search could not look at its program.
    pub obstacle: Option<String>,
}

/// A case, and where the search met its program.
type Candidate<'a> = (Case, &'a Found);

/// The cases at the given paths that pass `--filter` and `--lang`.
pub fn select(args: &Args) -> Result<Selection> {
    args.paths.iter().try_for_each(|path| must_exist(path))?;
    let SearchResults { found, folders } = search::find_all(&args.paths, usize::MAX);
    let programs: Vec<_> = found.iter().filter_map(|found| found.program().ok()).collect();
    let catalog = list(&folders, &programs);

    let passes =
        |name: String| args.filter.is_empty() || args.filter.iter().any(|text| name.contains(text));
    let mut candidates = Vec::new();
    for found in &found {
        let language = Language::of(&found.path);
        if language.is_none() && found.program().is_err() {
            // A folder that cannot be read may hold anything.
            candidates.push((Case::new(&found.path, None), found));
        } else if args.dialect.lang.zip(language).is_none_or(|(only, own)| only == own) {
            let cases = catalog.cases(&found.path, is_file_or_broken_link).into_iter();
            candidates.extend(cases.filter(|case| passes(case.name())).map(|case| (case, found)));
        }
    }
    let cases = each_once(candidates, &found).into_iter().map(|(case, found)| Selected {
        case,
        obstacle: found.program().err().map(|error| format!("{error:#}")),
    });
    let cases: Vec<_> = cases.collect();

    let mut unused = within_reach(catalog.unused(is_file_or_broken_link), &folders, &args.paths);
    unused.retain(|file| passes(name_of(file)));
    Ok(Selection { unused: not_read_by(&cases, unused), cases, catalog })
}

fn must_exist(path: &Path) -> Result<()> {
    if path.try_exists().unwrap_or(true) {
        return Ok(());
    }
    let name = name_of(path);
    match name.rsplit_once(':') {
        Some((program, _)) if Path::new(program).is_file() => {
            bail!("there is no file or folder {name}; to run one case, write --filter {name}")
        }
        _ => bail!("there is no file or folder {name}"),
    }
}

/// A second name for a program makes a second case only if it has other files beside it.
fn each_once<'a>(mut candidates: Vec<Candidate<'a>>, found: &[Found]) -> Vec<Candidate<'a>> {
    let mut seen = HashSet::new();
    let programs = found.iter().map(Found::program_key);
    let repeated: HashSet<_> = programs.filter(|program| !seen.insert(program.clone())).collect();
    if repeated.is_empty() {
        return candidates;
    }

    let mut tested = HashSet::new();
    for (case, found) in &candidates {
        if repeated.contains(&found.program_key()) && case.has_expectation() {
            tested.insert(found.program_key());
        }
    }
    candidates.retain(|(case, found)| {
        !tested.contains(&found.program_key()) || case.has_input_or_expectation()
    });
    search::once(
        candidates,
        |(_, found)| found.is_link,
        |(case, found)| {
            let program = found.program_key();
            let files = repeated.contains(&program).then(|| surroundings(case));
            (program, case.label.clone(), files)
        },
    )
}

/// What decides a case, apart from the program: its files, and the folder of its imports.
fn surroundings(case: &Case) -> Vec<Option<Identity>> {
    let imports = case.language().is_some_and(Language::has_imports) && case.has_expectation();
    let folder = imports.then(|| case.program.with_file_name("."));
    let files = Kind::ALL.map(|kind| case.find(kind));
    files.into_iter().chain([folder]).map(|file| Identity::of(&file?).ok()).collect()
}

/// Those of `files` that are in a searched folder, or are named after a program that was given.
fn within_reach(files: Vec<&Path>, searched: &[PathBuf], given: &[PathBuf]) -> Vec<PathBuf> {
    let searched: HashSet<_> = searched.iter().map(|folder| as_parent(folder)).collect();
    let stems: HashSet<_> = given.iter().map(|path| tidy(path).with_extension("")).collect();
    let is_reached = |file: &&Path| {
        let shorter = |path: &PathBuf| path.extension().map(|_| path.with_extension(""));
        file.parent().is_some_and(|folder| searched.contains(folder))
            || std::iter::successors(Some(file.into()), shorter).any(|stem| stems.contains(&stem))
    };
    files.into_iter().filter(|file| !is_hidden(file)).filter(is_reached).map(Into::into).collect()
}

/// A case may read a file under another name: through a link, or where letter case does not count.
fn not_read_by(cases: &[Selected], mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    let kinds: HashSet<_> = files.iter().filter_map(|file| Kind::of(file)).collect();
    let mut read = HashSet::new();
    for kind in kinds {
        let found = cases.iter().filter_map(|selected| selected.case.find(kind));
        read.extend(found.filter_map(|file| Identity::of(&file).ok()));
    }
    files.retain(|file| !Identity::of(file).is_ok_and(|identity| read.contains(&identity)));
    files
}
