//! From cases to the files of a suite, which `esorun test` judges as the page does.

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use esorun_toolkit::internal::message::Fault;
use esorun_toolkit::internal::suite::{Case, Kind};
use esorun_toolkit::internal::text;
use esorun_toolkit::{Diagnostic, Language, Options, Program, Source};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::TestCase;
use super::concerning;
use super::judge::OpenSuite;
use crate::job::{Job, thrown};

/// Characters in the stem of a file's name, and in a label. File systems allow 255 bytes in all.
const MAX_STEM: usize = 36;
const MAX_LABEL: usize = 20;

#[derive(Serialize, Tsify)]
pub struct SavedSuite {
    /// Each name, with its contents.
    files: Vec<(String, String)>,
}

/// It throws if a program can only run in the page.
#[wasm_bindgen(js_name = suiteToFiles)]
pub fn suite_to_files(suite: Ts<OpenSuite>) -> Result<Ts<SavedSuite>, JsError> {
    let OpenSuite { job, cases } = suite.to_rust()?;
    let files = write(job, &cases).map_err(thrown)?.into_iter();
    let files = files.map(|(path, contents)| (text::name_of(path), contents)).collect();
    Ok(SavedSuite { files }.into_ts()?)
}

/// A tab that has text, as it is saved.
struct Saved {
    path: PathBuf,
    /// What its `.args` must hold for it to run as in the page.
    arguments: Vec<String>,
    /// By the index of each of its cases, the options that this case adds.
    cases: BTreeMap<usize, String>,
}

fn write(mut job: Job, cases: &[TestCase]) -> Result<BTreeMap<PathBuf, String>, Fault> {
    let mut files = BTreeMap::new();
    let mut programs: Vec<Saved> = Vec::new();
    // Of two names that differ only in case, the later one has to change. So modules come first.
    let mut order = Vec::from_iter(0..job.files.len());
    order.sort_by_cached_key(|&active| Job { active, ..job.clone() }.importers().is_empty());
    for active in order {
        job.active = active;
        let program = Saved::new(&job, cases, &programs)?;
        if !job.file().is_blank() || !program.cases.is_empty() {
            files.insert(program.path.clone(), job.file().code.clone());
            if !program.arguments.is_empty() {
                let file = Case::new(&program.path, None).own(Kind::Arguments);
                files.insert(file, program.arguments.join(" ") + "\n");
            }
            programs.push(program);
        }
    }

    for (index, (case, label)) in cases.iter().zip(labels(cases, &programs)).enumerate() {
        for program in &programs {
            let Some(own) = program.cases.get(&index) else { continue };
            let names = Case::new(&program.path, label.as_deref().map(OsStr::new));
            let mut family = programs.iter().filter(|other| other.stem() == program.stem());
            let is_shared = family.all(|other| other.cases.contains_key(&index));
            let texts = [
                (Kind::Input, Some(&case.input)),
                (Kind::Output, case.output.as_ref()),
                (Kind::Error, case.error.as_ref()),
            ];
            for (kind, text) in texts {
                let file = if is_shared { names.shared(kind) } else { names.own(kind) };
                files.extend(text.map(|text| (file, text.clone())));
            }
            // Only one `.args` applies to a case, so that of a case repeats the program's.
            if !own.is_empty() {
                let mut arguments = program.arguments.clone();
                arguments.push(own.clone());
                files.insert(names.own(Kind::Arguments), arguments.join(" ") + "\n");
            }
        }
    }
    Ok(files)
}

impl Saved {
    /// The active file of `job`.
    fn new(job: &Job, cases: &[TestCase], earlier: &[Self]) -> Result<Self, Fault> {
        let file = job.file();
        let language = Language::named(&file.language)?;
        let (options, _) = job.options()?;
        if options.dialect.snippet && !file.is_blank() && language.is_snippet(&file.source()) {
            let message = format!("{} needs -e, which a suite cannot give", file.name);
            return Err(Diagnostic::error(message).hint("put its code in a codebox"));
        }
        let path = free_path(&file.name, language, earlier);
        // Imports go by names, and start from the folder of the file that has them.
        let is_moved = path.parent() != Path::new(&file.name).parent();
        let breaks_imports = (is_moved && !job.imports().is_empty())
            || (path != Path::new(&file.name) && !job.importers().is_empty());
        if breaks_imports {
            let message = format!("{} cannot have that name on every system", file.name);
            let hint = format!("call it {}, and change the import to match", text::name_of(path));
            return Err(Diagnostic::error(message).hint(hint));
        }

        let mut arguments: Vec<_> =
            file.options.iter().filter(|&one| one != "-e").cloned().collect();
        arguments.extend(options.seed.map(|seed| format!("--seed {seed}")));
        // A `#!` line that names another language wins over the extension.
        let alone =
            Program::new(Source::new(text::name_of(&path), &file.code), &Options::default());
        if alone.is_ok_and(|program| program.language() != language) {
            arguments.push(format!("--lang {}", language.name()));
        }
        // Options that are wrong stay as they are, so that their case fails as it does in the page.
        let own = |case: &TestCase| {
            case.options(job).map_or(case.args.clone(), |own| concerning(&own, language).line())
        };
        let indices = TestCase::indices_for(cases, job).into_iter();
        Ok(Self {
            path,
            arguments,
            cases: indices.map(|index| (index, own(&cases[index]))).collect(),
        })
    }

    fn stem(&self) -> String {
        text::name_of(self.path.with_extension("")).to_lowercase()
    }
}

/// `name` if that is a safe path with an extension of `language`, and otherwise one like it.
fn free_path(name: &str, language: &Language, earlier: &[Saved]) -> PathBuf {
    let (folders, name) = name.rsplit_once('/').unwrap_or(("", name));
    let own_extension = Language::of(Path::new(name)) == Some(language);
    let (stem, extension) = match name.rsplit_once('.') {
        Some(parts) if own_extension => parts,
        _ => (name, language.extensions()[0]),
    };
    let folders: String =
        folders.split('/').filter_map(safe_name).map(|folder| folder + "/").collect();
    let stem = safe_name(stem).unwrap_or("program".into());
    let path = |stem: &str| PathBuf::from(format!("{folders}{stem}.{extension}"));
    let is_free = |stem: &str| {
        !earlier.iter().any(|other| other.path.as_os_str().eq_ignore_ascii_case(path(stem)))
    };
    path(&first_free(stem, is_free))
}

/// What is left of `name` as that of a file or a folder, if anything is.
fn safe_name(name: &str) -> Option<String> {
    let is_unsafe = |c: char| c.is_control() || r#"\:*?"<>|"#.contains(c);
    // A suite leaves out a name that starts with a dot.
    let name: String = name.trim_start_matches('.').chars().take(MAX_STEM).collect();
    (!name.is_empty()).then(|| name.replace(is_unsafe, "_"))
}

/// The label of each case. One that is alone needs none.
fn labels(cases: &[TestCase], programs: &[Saved]) -> Vec<Option<String>> {
    if matches!(cases, [only] if only.label.is_empty()) {
        return vec![None];
    }
    let mut taken = HashSet::new();
    let mut labels = Vec::new();
    for (number, case) in (1..).zip(cases) {
        let kept = |c: char| if c.is_alphanumeric() || c == '_' { c } else { '-' };
        let wanted: String = case.label.trim().chars().take(MAX_LABEL).map(kept).collect();
        let wanted = if wanted.is_empty() { format!("{number}") } else { wanted };
        // `name.LABEL` must not look like a program, a file of a case, or the stem of a program.
        let label = first_free(wanted, |label| {
            let ending = format!(".{}", label.to_lowercase());
            let file = PathBuf::from(format!("name{ending}"));
            Language::of(&file).is_none()
                && Kind::of(&file).is_none()
                && !programs.iter().any(|program| program.stem().ends_with(&ending))
                && !taken.contains(&label.to_lowercase())
        });
        taken.insert(label.to_lowercase());
        labels.push(Some(label));
    }
    labels
}

/// `wanted`, or else the first of `wanted-2`, `wanted-3` and so on that is free.
fn first_free(wanted: String, is_free: impl Fn(&str) -> bool) -> String {
    let mut name = wanted.clone();
    let mut number = 1;
    while !is_free(&name) {
        number += 1;
        name = format!("{wanted}-{number}");
    }
    name
}
