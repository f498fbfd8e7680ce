//! One row of a table: a task, with the results of its programs.

use std::path::Path;

use esorun_common::engine::{quoted, visible};

use super::comparison::{Comparison, Input};
use super::entry::Entry;
use super::grade::{Grade, Tone};
use super::program_set::ProgramSet;
use super::task::SuiteTask;
use super::timing::Sampling;
use super::wording::Remark;
use crate::gallery::About;
use crate::language::Language;
use crate::run::clock::Clock;
use crate::text::name_of;

/// A task whose programs have been compared and tested.
#[derive(Debug)]
pub struct TaskRow {
    pub name: String,
    about: String,
    pub comparison: Comparison,
}

impl TaskRow {
    /// Runs the programs of `task`, which `set` has. They are measured on `input` if there is one, and
    /// otherwise on that of their case.
    pub fn run(
        task: SuiteTask<'_>,
        set: ProgramSet<'_>,
        input: Option<&Input>,
        sampling: Sampling,
        clock: Clock<'_>,
    ) -> Self {
        let input = input.cloned().map_or_else(|| set.input_of_case(), Ok);
        let comparison = set.compare_and_test(|| input, sampling.for_table(), clock);
        Self { name: task.name, about: task.about, comparison }
    }

    /// Its name, safe to show.
    pub fn label(&self) -> String {
        visible(&self.name).into()
    }

    pub fn about(&self) -> About<'_> {
        About(&self.about)
    }

    pub(super) fn entry(&self, language: &Language) -> Option<&Entry> {
        // An option can put a second program into a language. A failure must then not be hidden.
        let entries = self.comparison.entries.iter().filter(|it| it.language() == language);
        entries.min_by_key(|entry| self.comparison.grade(entry) != Grade::Failed)
    }

    /// Its program in `language`, unless that fails.
    pub(super) fn ranked_entry(&self, language: &Language) -> Option<&Entry> {
        self.entry(language).filter(|entry| self.comparison.grade(entry) != Grade::Failed)
    }

    pub(super) fn has_unreadable(&self, language: &Language) -> bool {
        self.comparison.unreadable.iter().any(|file| file.language == Some(language))
    }

    pub(super) fn has_program(&self, language: &Language) -> bool {
        self.entry(language).is_some() || self.has_unreadable(language)
    }

    /// Why there is no program in `language`, if there is none and the task says why.
    pub fn gap(&self, language: &Language) -> Option<&str> {
        self.about().gap(language).filter(|_| !self.has_program(language))
    }

    /// Its summary as a sentence, and one for each language that cannot do it.
    pub fn introduction(&self) -> String {
        let mut letters = self.about().summary().trim_end_matches('.').chars();
        let summary =
            letters.next().map(|first| format!("{}{}.", first.to_uppercase(), letters.as_str()));
        let gap = |it: &Language| Some(format!("Not in {}: {}.", it.title(), self.gap(it)?));
        let sentences: Vec<_> =
            summary.into_iter().chain(Language::all().iter().filter_map(gap)).collect();
        visible(&sentences.join(" ")).into()
    }

    /// Its input, and whether the outputs agree.
    pub fn conclusion(&self) -> String {
        let sentences =
            self.comparison.note_on_input().into_iter().chain([self.comparison.verdict()]);
        sentences.collect::<Vec<_>>().join(" ")
    }

    pub fn tone(&self) -> Tone {
        if self.comparison.has_failure() { Tone::Bad } else { Tone::Good }
    }

    pub fn remarks(&self) -> Vec<Remark> {
        let comparison = &self.comparison;
        let is_contradicted =
            |it: &&Entry| !it.has_failed() && comparison.grade(it) == Grade::Failed;
        let contradicted = comparison.entries.iter().filter(is_contradicted).map(|entry| Remark {
            name: entry.label(),
            text: "fails: it has no .out, and another program writes something else".into(),
        });
        contradicted.chain(comparison.remarks()).chain(comparison.remarks_on_unreadable()).collect()
    }

    /// The case or the input that its figures are for, unless there is neither.
    pub(super) fn measured_on(&self) -> Option<String> {
        let file = self
            .comparison
            .input_name()
            .and_then(|input| Path::new(input).file_name())
            .map(name_of);
        let case =
            || self.comparison.case.as_ref().map(|label| format!("the case {}", quoted(label)));
        let what = file.or_else(case)?;
        let is_named_after_task = what.starts_with(&format!("{}.", self.name));
        let phrase = if is_named_after_task { what } else { format!("{what} for {}", self.name) };
        Some(visible(&phrase).into())
    }
}
