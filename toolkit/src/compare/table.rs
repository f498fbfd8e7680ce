//! A table with a row for each task and a column for each language.

use esorun_common::engine::visible;

use super::comparison::Comparison;
use super::grade::{Grade, Tone};
use super::measure::Measure;
use super::ranking::Ranking;
use super::row::TaskRow;
use super::wording::{MAX_IN_TITLE, Remark};
use crate::language::Language;
use crate::text::{count, listed};

#[derive(Debug)]
pub struct TaskTable {
    pub rows: Vec<TaskRow>,
    /// The languages that have a column.
    pub languages: Vec<&'static Language>,
    pub measures: Vec<&'static Measure>,
    pub rankings: Vec<Ranking>,
    /// The modules and the unreadable folders that belong to no row. It has no entries.
    pub without_row: Comparison,
}

/// What a row has for one language. Its texts are safe to show.
#[derive(Debug)]
pub enum Cell {
    /// It has a figure for each measure, unless the program could not be read.
    Program { grade: Grade, figures: Vec<Figure> },
    /// There is no program. The reason is empty if the task gives none.
    Gap { reason: String },
}

#[derive(Debug)]
pub struct Figure {
    /// The short title of its measure.
    pub measure: &'static str,
    pub text: String,
    /// Whether it beats a figure of another language, and none beats it.
    pub is_best: bool,
}

impl Figure {
    pub(super) fn among(measure: &Measure, text: String, value: f64, all: &[f64]) -> Self {
        let is_least = all.iter().all(|&other| value <= other);
        let is_best = is_least && all.iter().any(|&other| value < other);
        Self { measure: measure.short_title, text, is_best }
    }
}

impl TaskTable {
    /// If `only` names a language, the gaps of other languages get no column.
    pub fn new(rows: Vec<TaskRow>, measures: &[&'static Measure], only: Option<&Language>) -> Self {
        let has_program = |row: &TaskRow| Language::all().iter().any(|it| row.has_program(it));
        let (rows, others): (Vec<_>, Vec<_>) = rows.into_iter().partition(has_program);
        let mut without_row = Comparison::default();
        for TaskRow { comparison, .. } in others {
            without_row.modules.extend(comparison.modules);
            without_row.unreadable.extend(comparison.unreadable);
        }

        let has_column = |language: &&Language| {
            let is_wanted = only.is_none_or(|only| only == *language);
            rows.iter()
                .any(|row| row.has_program(language) || (is_wanted && row.gap(language).is_some()))
        };
        let languages: Vec<_> = Language::all().iter().filter(has_column).collect();
        let rankings = Ranking::all(&rows, &languages, measures);
        Self { rows, languages, measures: measures.into(), rankings, without_row }
    }

    pub fn cell(&self, row: &TaskRow, language: &Language) -> Cell {
        match row.entry(language) {
            Some(entry) => {
                let grade = row.comparison.grade(entry);
                let figure = |measure: &&Measure| {
                    let ranked = self.languages.iter().filter_map(|it| row.ranked_entry(it));
                    let rivals: Vec<_> =
                        ranked.filter(|_| grade != Grade::Failed).map(measure.value).collect();
                    Figure::among(measure, (measure.text)(entry), (measure.value)(entry), &rivals)
                };
                Cell::Program { grade, figures: self.measures.iter().map(figure).collect() }
            }
            None if row.has_unreadable(language) => {
                Cell::Program { grade: Grade::Failed, figures: Vec::new() }
            }
            None => Cell::Gap { reason: visible(row.gap(language).unwrap_or_default()).into() },
        }
    }

    fn comparisons(&self) -> impl Iterator<Item = &Comparison> {
        self.rows.iter().map(|row| &row.comparison).chain([&self.without_row])
    }

    /// Whether there are programs, and none fails.
    pub fn holds(&self) -> bool {
        !self.rows.is_empty() && !self.comparisons().any(Comparison::has_failure)
    }

    pub fn tone(&self) -> Tone {
        if self.holds() { Tone::Good } else { Tone::Bad }
    }

    fn count_of(&self, grade: Grade) -> usize {
        let grades =
            self.comparisons().flat_map(|it| it.entries.iter().map(|entry| it.grade(entry)));
        grades.filter(|&own| own == grade).count()
    }

    /// Such as "cat and rot13 in Merriment and Mirth".
    pub fn title(&self) -> String {
        let tasks = match self.rows.len() {
            1..=MAX_IN_TITLE => listed(&self.rows.iter().map(TaskRow::label).collect::<Vec<_>>()),
            many => count(many, "task"),
        };
        let languages: Vec<_> = self.languages.iter().map(|language| language.title()).collect();
        if languages.is_empty() { tasks } else { format!("{tasks} in {}", listed(&languages)) }
    }

    pub fn verdict(&self) -> String {
        let unreadable: usize = self.comparisons().map(|it| it.unreadable.len()).sum();
        let (passed, failed) = (self.count_of(Grade::Passed), self.count_of(Grade::Failed));
        let untested = match self.count_of(Grade::Untested) {
            0 => String::new(),
            untested => format!(", {untested} ran with no case to pass"),
        };
        let (tasks, programs) = (count(self.rows.len(), "task"), count(passed, "program"));
        format!("{tasks}: {programs} passed, {} failed{untested}.", failed + unreadable)
    }

    /// A paragraph that says what the figures mean, and one with the tasks of each ranking.
    pub fn notes(&self) -> Vec<String> {
        let legend = Some(self.legend().join(" ")).filter(|legend| !legend.is_empty());
        legend.into_iter().chain(self.rankings.iter().map(|it| it.note(&self.rows))).collect()
    }

    fn legend(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.measures.contains(&Measure::CODE_SIZE) {
            notes.push("Size is in characters, without comments and layout.".into());
        }
        let inputs: Vec<_> = self.rows.iter().filter_map(TaskRow::measured_on).collect();
        if !inputs.is_empty() {
            notes.push(format!("Programs that read are measured on {}.", listed(&inputs)));
        }
        if self.measures.contains(&Measure::TIME) {
            notes.push("Times are medians, and those too close to rank count as equal.".into());
        }
        match self.rankings.first() {
            Some(_) => notes.push("Relative figures are geometric means.".into()),
            None if self.languages.len() > 1 => {
                notes.push("No two languages have a working program for the same task.".into())
            }
            None => {}
        }
        notes
    }

    /// The remarks on what has no row.
    pub fn other_remarks(&self) -> Vec<Remark> {
        self.without_row
            .remarks()
            .into_iter()
            .chain(self.without_row.remarks_on_unreadable())
            .collect()
    }
}
