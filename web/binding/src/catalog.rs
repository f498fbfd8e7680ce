//! The languages and the gallery.

use esorun_toolkit::Language;
use esorun_toolkit::internal::gallery::Task;
use esorun_toolkit::internal::options::{Argument, switches};
use esorun_toolkit::internal::text;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::cases::{MAX_CASE_TEXT, MAX_CASES, TestCase};
use crate::job::ProgramFile;
use crate::limits::limits;
use crate::open::{MAX_ARCHIVE, MAX_PROGRAMS, Opened};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Catalog {
    languages: Vec<LanguageInfo>,
    tasks: Vec<TaskInfo>,
    /// What a run may use, as a phrase.
    limits: String,
    max_source: usize,
    /// Bytes of an archive.
    max_archive: usize,
    max_programs: usize,
    max_cases: usize,
    /// Bytes in each text of a case.
    max_case_text: usize,
    /// The time that one program has for one case.
    case_seconds: f64,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct LanguageInfo {
    name: String,
    title: String,
    extension: String,
    model: String,
    author: String,
    has_grid: bool,
    options: Vec<OptionInfo>,
    reference: Vec<Chapter>,
}

#[derive(Serialize, Tsify)]
pub struct OptionInfo {
    option: String,
    summary: String,
    switches: Vec<String>,
}

#[derive(Serialize, Tsify)]
pub struct Chapter {
    title: String,
    entries: Vec<Entry>,
}

#[derive(Serialize, Tsify)]
pub struct Entry {
    pub name: String,
    pub effect: String,
    pub summary: String,
    /// Where it comes from, unless that is the language itself.
    pub origin: Option<String>,
}

#[derive(Serialize, Tsify)]
pub struct TaskInfo {
    name: String,
    summary: String,
    input: String,
    files: Vec<ProgramFile>,
    cases: Vec<TestCase>,
    /// A sentence for each language that cannot do it.
    gaps: Vec<String>,
}

#[wasm_bindgen]
pub fn catalog() -> Result<Ts<Catalog>, JsError> {
    let limits = limits();
    let memory = text::bytes(limits.memory_bytes());
    let output = text::bytes(limits.max_output.unwrap_or_default() as usize);
    let catalog = Catalog {
        languages: Language::all().iter().map(language).collect(),
        tasks: Task::all().map(task).collect(),
        limits: format!("{memory} of memory and {output} of output"),
        max_source: limits.source_bytes(),
        max_archive: MAX_ARCHIVE,
        max_programs: MAX_PROGRAMS,
        max_cases: MAX_CASES,
        max_case_text: MAX_CASE_TEXT,
        case_seconds: limits.timeout.unwrap_or_default().as_secs_f64(),
    };
    Ok(catalog.into_ts()?)
}

fn language(language: &Language) -> LanguageInfo {
    let switches: Vec<_> = switches(language).iter().cloned().collect();
    let options = switches.chunk_by(|a, b| a.row == b.row).map(|group| OptionInfo {
        option: group[0].row.name.into(),
        summary: group[0].row.label.into(),
        switches: group.iter().map(Argument::as_switch).collect(),
    });
    LanguageInfo {
        name: language.name().into(),
        title: language.title().into(),
        extension: language.extensions()[0].into(),
        model: language.facts().model.into(),
        author: language.facts().author.into(),
        has_grid: language.grid_editor().is_some(),
        options: options.collect(),
        reference: reference(language),
    }
}

fn reference(language: &Language) -> Vec<Chapter> {
    let entry = |[name, effect, summary]: [&str; 3], origin| Entry {
        name: name.into(),
        effect: effect.into(),
        summary: summary.into(),
        origin,
    };
    let operators = language.operators().into_iter();
    let entries = operators.map(|row| entry([row.name, row.effect, row.summary], None)).collect();
    let mut chapters = vec![Chapter { title: "Operators".into(), entries }];
    for library in language.libraries() {
        let origin = || Some(format!("from {}", library.name));
        let rows = library.commands.iter();
        let entries =
            rows.map(|row| entry([row.name, row.effect, row.summary], origin())).collect();
        chapters.push(Chapter { title: library.title(), entries });
    }
    chapters
}

fn task(task: Task) -> TaskInfo {
    let suite = Opened::of_task(task);
    let gap = |language: &Language| {
        Some(format!("{} has {}.", language.title(), task.about().gap(language)?))
    };
    TaskInfo {
        name: task.name().into(),
        summary: task.about().summary().into(),
        input: text::text_of(task.input().unwrap_or_default()),
        files: suite.programs,
        cases: suite.cases,
        gaps: Language::all().iter().filter_map(gap).collect(),
    }
}
