//! Opening files and archives as `esorun test` reads them.

mod archive;
mod cases;
mod programs;
mod remarks;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use esorun_toolkit::Language;
use esorun_toolkit::internal::gallery::Task;
use esorun_toolkit::internal::suite::{BuiltIn, Kind, LeftOut, Suite};
use esorun_toolkit::internal::text::name_of;
use esorun_toolkit::internal::tree::MemoryTree;
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

pub use self::archive::MAX_ARCHIVE;
pub use self::programs::MAX_PROGRAMS;
use self::remarks::Remarks;
use crate::cases::{MAX_CASES, TestCase};
use crate::job::{ProgramFile, add_to_tree, thrown};

/// The files that the visitor chose, and what is open already.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Choice {
    files: Vec<ChosenFile>,
    /// The tabs that have text.
    open_programs: Vec<ProgramFile>,
    open_case_count: usize,
    /// For a program whose language is named by neither its extension nor a `#!` line.
    language: String,
}

#[derive(Deserialize, Tsify)]
pub struct ChosenFile {
    name: String,
    #[serde(with = "serde_bytes")]
    #[tsify(type = "Uint8Array")]
    bytes: Vec<u8>,
}

#[derive(Serialize, Tsify)]
pub struct Opened {
    kind: OpenedKind,
    /// With the switches that their `.args` files turn on.
    pub programs: Vec<ProgramFile>,
    pub cases: Vec<TestCase>,
    /// Sentences about each guess that was made, and all that is left out.
    remarks: Vec<String>,
}

#[derive(Clone, Copy, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum OpenedKind {
    /// Programs that came with no archive and no file of a case.
    Programs,
    Suite,
    /// Cases alone. They are for the open programs, which are the `programs`.
    Cases,
    Nothing,
}

#[wasm_bindgen(js_name = openFiles)]
pub fn open_files(choice: Ts<Choice>) -> Result<Ts<Opened>, JsError> {
    let Choice { files, open_programs, open_case_count, language } = choice.to_rust()?;
    let language = Language::named(&language).map_err(thrown)?;
    let mut remarks = Remarks::default();
    let is_suite =
        files.iter().any(|file| is_archive(&file.name) || Kind::of(file.name.as_ref()).is_some());
    let (tree, loose) = gather(files, &mut remarks);
    let mut tree = Arc::new(tree);

    let suite = suite_of(&tree, programs::among_loose(&tree, loose));
    let opened = if !suite.programs().is_empty() {
        let paths = programs::as_many_as_fit(&suite, &mut remarks);
        let programs = programs::read(&suite, &paths, language, &mut remarks);
        let kind = if is_suite { OpenedKind::Suite } else { OpenedKind::Programs };
        Opened::new(kind, &suite, programs, MAX_CASES, remarks)
    } else {
        add_to_tree(&open_programs, Arc::make_mut(&mut tree));
        let suite =
            suite_of(&tree, open_programs.iter().map(|file| file.name.clone().into()).collect());
        Opened::new(
            OpenedKind::Cases,
            &suite,
            open_programs,
            MAX_CASES.saturating_sub(open_case_count),
            remarks,
        )
    };
    Ok(opened.into_ts()?)
}

impl Opened {
    /// A task of the gallery. All of its programs fit the page, and their extensions name their languages.
    pub fn of_task(task: Task) -> Self {
        let suite = BuiltIn::Task(task).suite_in(Path::new(""));
        let found = suite.tasks().into_iter().flat_map(|task| task.programs);
        let paths: Vec<_> = found.map(|found| found.path.clone()).collect();
        let mut remarks = Remarks::default();
        let programs = programs::read(&suite, &paths, &Language::all()[0], &mut remarks);
        Self::new(OpenedKind::Suite, &suite, programs, MAX_CASES, remarks)
    }

    /// The `programs` of `suite`, with as many of their cases as there is `room` for.
    fn new(
        kind: OpenedKind,
        suite: &Suite,
        mut programs: Vec<ProgramFile>,
        room: usize,
        mut remarks: Remarks,
    ) -> Self {
        let are_cases_alone = matches!(kind, OpenedKind::Cases);
        let before = programs.clone();
        let mut cases = cases::read(suite, &mut programs, &mut remarks);
        let mut left_out = suite.left_out();
        if are_cases_alone {
            cases.extend(cases::take_unclaimed(suite, &mut left_out, &mut remarks));
        }
        for case in cases.drain(room.min(cases.len())..) {
            let name = format!("{}:{}", case.program, case.label);
            remarks.leave_out(
                name.trim_matches(':').into(),
                &format!("since the page holds {MAX_CASES} cases at most"),
            );
        }
        for (why, path) in left_out {
            remarks.leave_out(name_of(path), reason(why));
        }
        let is_empty = if are_cases_alone {
            cases.is_empty() && programs == before
        } else {
            programs.is_empty()
        };
        let kind = if is_empty { OpenedKind::Nothing } else { kind };
        Self { kind, programs, cases, remarks: remarks.into_sentences() }
    }
}

fn reason(why: LeftOut) -> &'static str {
    match why {
        LeftOut::Unused => "as read by no program",
        LeftOut::OtherExtension => "as neither a program nor a file of a case",
        LeftOut::Hidden => "as hidden",
    }
}

fn is_archive(name: &str) -> bool {
    name.to_lowercase().ends_with(".zip")
}

/// One tree of `files` and of all that is in the archives among them, and the files that came by
/// themselves. Each of several archives gets a folder of its name.
fn gather(files: Vec<ChosenFile>, remarks: &mut Remarks) -> (MemoryTree, Vec<PathBuf>) {
    const NO_PLACE: &str = "for a path that is taken, is too long or leads outside";
    let (archives, others): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| is_archive(&file.name));
    let (mut tree, mut loose) = (MemoryTree::default(), Vec::new());
    for ChosenFile { name, bytes } in others {
        match tree.add_file(name.as_ref(), bytes) {
            Ok(()) => loose.push(name.into()),
            Err(_) => remarks.leave_out(name, NO_PLACE),
        }
    }
    for ChosenFile { name, bytes } in &archives {
        let folder =
            if archives.len() > 1 { Path::new(name).with_extension("") } else { PathBuf::new() };
        let entries = archive::unpack(bytes).unwrap_or_else(|reason| {
            remarks.say(format!("{name} cannot be opened: {reason}."));
            Vec::new()
        });
        for mut entry in entries {
            if !entry.add_to(&mut tree, &folder) {
                remarks.leave_out(entry.path, NO_PLACE);
            }
        }
    }
    (tree, loose)
}

/// The suite that `esorun test PROGRAM... .` would find in `tree`.
fn suite_of(tree: &Arc<MemoryTree>, mut programs: Vec<PathBuf>) -> Suite {
    programs.push(PathBuf::new());
    Suite::at(tree.clone(), &programs)
}
