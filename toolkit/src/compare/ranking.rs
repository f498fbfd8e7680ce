//! How languages do against each other, over the tasks that they have in common.

use super::measure::Measure;
use super::row::TaskRow;
use super::table::Figure;
use crate::language::Language;
use crate::text::{count, listed};

#[derive(Debug)]
pub struct Ranking {
    pub languages: Vec<&'static Language>,
    /// The indices of the rows in which each of the languages has a program that does not fail.
    pub tasks: Vec<usize>,
    /// For each measure, the figure of each language as a multiple of the best.
    pub ratios: Vec<(&'static Measure, Vec<f64>)>,
}

impl Ranking {
    /// The first ranking has as many languages as share a task. Each further one has fewer languages
    /// and more tasks. Otherwise a language with few programs would limit all the others to its tasks.
    pub(super) fn all(
        rows: &[TaskRow],
        languages: &[&'static Language],
        measures: &[&'static Measure],
    ) -> Vec<Self> {
        let mut rankings: Vec<Self> = Vec::new();
        for size in (2..=languages.len()).rev() {
            let groups = groups_of(languages, size).into_iter();
            let groups = groups.map(|group| (common_tasks(rows, &group), group));
            let widest = groups.min_by_key(|(tasks, _)| rows.len() - tasks.len());
            let covered = rankings.last().map_or(0, |ranking| ranking.tasks.len());
            if let Some((tasks, languages)) = widest.filter(|(tasks, _)| tasks.len() > covered) {
                let common: Vec<_> = tasks.iter().map(|&index| &rows[index]).collect();
                let ratios =
                    measures.iter().map(|&it| (it, ratios(it, &common, &languages))).collect();
                rankings.push(Self { languages, tasks, ratios });
            }
        }
        rankings
    }

    /// The figure of `language` for each measure, or nothing if it takes no part.
    pub fn figures(&self, language: &Language) -> Vec<Figure> {
        let Some(index) = self.languages.iter().position(|&own| own == language) else {
            return Vec::new();
        };
        let figure = |(measure, ratios): &(&Measure, Vec<f64>)| {
            let decimals = match ratios[index] {
                ..9.995 => 2,
                9.995..99.95 => 1,
                _ => 0,
            };
            Figure::among(measure, format!("{:.decimals$}×", ratios[index]), ratios[index], ratios)
        };
        self.ratios.iter().map(figure).collect()
    }

    /// Such as "over 2 tasks".
    pub fn label(&self) -> String {
        format!("over {}", count(self.tasks.len(), "task"))
    }

    /// Such as "vs. the best, over 2 tasks".
    pub fn title(&self) -> String {
        format!("vs. the best, {}", self.label())
    }

    /// A sentence that names its tasks, which are among `rows`.
    pub(super) fn note(&self, rows: &[TaskRow]) -> String {
        let languages: Vec<_> = self.languages.iter().map(|language| language.title()).collect();
        let tasks: Vec<_> = self.tasks.iter().map(|&index| rows[index].label()).collect();
        let number = count(tasks.len(), "task");
        format!("{} have {number} in common: {}.", listed(&languages), listed(&tasks))
    }
}

/// Every way to pick `size` of `languages`.
fn groups_of(languages: &[&'static Language], size: usize) -> Vec<Vec<&'static Language>> {
    let masks = (0..1_usize << languages.len()).filter(|mask| mask.count_ones() as usize == size);
    let group = |mask: usize| {
        let picked = (0..languages.len()).filter(|index| mask >> index & 1 == 1);
        picked.map(|index| languages[index]).collect()
    };
    masks.map(group).collect()
}

fn common_tasks(rows: &[TaskRow], languages: &[&Language]) -> Vec<usize> {
    let is_common = |row: &TaskRow| languages.iter().all(|it| row.ranked_entry(it).is_some());
    (0..rows.len()).filter(|&index| is_common(&rows[index])).collect()
}

/// The geometric mean of each language over `rows`, divided by the least of those. With that mean, a
/// long task weighs no more than a short one. A figure of 0 counts as 1.
fn ratios(measure: &Measure, rows: &[&TaskRow], languages: &[&Language]) -> Vec<f64> {
    let mean_logarithm = |language: &&Language| {
        let entries = rows.iter().filter_map(|row| row.ranked_entry(language));
        entries.map(|entry| (measure.value)(entry).max(1.0).ln()).sum::<f64>() / rows.len() as f64
    };
    let means: Vec<_> = languages.iter().map(mean_logarithm).collect();
    let least = means.iter().copied().fold(f64::INFINITY, f64::min);
    means.into_iter().map(|mean| (mean - least).exp()).collect()
}
