//! The gallery's table of tasks and languages.

use std::path::Path;

use esorun_toolkit::internal::compare::{Measure, ProgramSet, Request, Sampling};
use esorun_toolkit::internal::options::Arguments;
use esorun_toolkit::internal::suite::BuiltIn;
use esorun_toolkit::internal::task_table::{Cell, Figure, SuiteTask, TaskRow, TaskTable};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::clock;
use crate::job::thrown;

#[derive(Serialize, Tsify)]
pub struct ShownTable {
    /// The name of the language of each column.
    languages: Vec<&'static str>,
    tasks: Vec<ShownRow>,
    rankings: Vec<ShownRow>,
    notes: Vec<String>,
    verdict: String,
    tone: &'static str,
}

#[derive(Serialize, Tsify)]
pub struct ShownRow {
    label: String,
    cells: Vec<ShownCell>,
}

#[derive(Serialize, Tsify)]
pub struct ShownCell {
    /// The grade of its program, or the reason why there is none.
    word: String,
    /// The class that gives the word its colour.
    tone: &'static str,
    figures: Vec<ShownFigure>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ShownFigure {
    measure: &'static str,
    text: String,
    is_best: bool,
}

/// Tests and measures every program of the gallery, as `esorun compare gallery` does.
#[wasm_bindgen(js_name = galleryTable)]
pub fn gallery_table() -> Result<Ts<ShownTable>, JsError> {
    let suites = [BuiltIn::Gallery.suite_in(Path::new(""))];
    let request = Request { given: &Arguments::default(), case: None, piped_program: None };
    let mut rows = Vec::new();
    for task in SuiteTask::all_in(&suites, None) {
        let set = ProgramSet::open(&task.members, request).map_err(thrown)?;
        rows.push(TaskRow::run(task, set, None, Sampling::untimed(), &clock::now));
    }
    Ok(ShownTable::new(&TaskTable::new(rows, &Measure::OF_A_TABLE, None)).into_ts()?)
}

impl ShownTable {
    fn new(table: &TaskTable) -> Self {
        let languages = || table.languages.iter();
        let tasks = table.rows.iter().map(|row| ShownRow {
            label: row.label(),
            cells: languages().map(|language| ShownCell::new(table.cell(row, language))).collect(),
        });
        let rankings = table.rankings.iter().map(|ranking| ShownRow {
            label: ranking.title(),
            cells: languages().map(|it| ShownCell::of_figures(ranking.figures(it))).collect(),
        });
        Self {
            languages: languages().map(|language| language.name()).collect(),
            tasks: tasks.collect(),
            rankings: rankings.collect(),
            notes: table.notes(),
            verdict: table.verdict(),
            tone: table.tone().name(),
        }
    }
}

impl ShownCell {
    fn new(cell: Cell) -> Self {
        match cell {
            Cell::Program { grade, figures } => Self {
                word: grade.word().into(),
                tone: grade.tone().name(),
                ..Self::of_figures(figures)
            },
            Cell::Gap { reason } => Self { word: reason, ..Self::of_figures(Vec::new()) },
        }
    }

    fn of_figures(figures: Vec<Figure>) -> Self {
        let shown = |Figure { measure, text, is_best }| ShownFigure { measure, text, is_best };
        Self {
            word: String::new(),
            tone: "faint",
            figures: figures.into_iter().map(shown).collect(),
        }
    }
}
