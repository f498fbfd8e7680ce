//! A comparison, or a table of tasks, as Markdown.

use std::iter::zip;

use esorun_toolkit::internal::compare::{Comparison, Entry, Measure, Remark};
use esorun_toolkit::internal::task_table::{Cell, Figure, TaskRow, TaskTable};

use crate::show::layout::bar;
use crate::show::markdown::{self, document, escape, fenced};

/// Lines shown of the input and of each output. Markdown has no box that scrolls.
const SHOWN_LINES: usize = 30;

pub fn comparison(comparison: &Comparison, measures: &[&Measure]) -> String {
    let mut blocks = vec![format!("## {}", escape(&comparison.title()))];
    blocks.extend(sources(comparison));
    blocks.extend(input_and_outputs(comparison));
    blocks.extend([
        "### Measures".into(),
        figures(comparison, measures),
        escape(&comparison.notes(measures).join(" ")),
        escape(&comparison.verdict()),
        remarks(comparison.remarks()),
    ]);
    document(blocks)
}

pub fn table(table: &TaskTable) -> String {
    let mut blocks = vec![format!("# {}", escape(&table.title())), grid(table)];
    blocks.extend(table.notes().iter().map(|note| escape(note)));
    blocks.extend([escape(&table.verdict()), remarks(table.other_remarks())]);
    blocks.extend(table.rows.iter().flat_map(section));
    document(blocks)
}

fn section(row: &TaskRow) -> Vec<String> {
    let mut blocks = vec![format!("## {}", escape(&row.label())), escape(&row.introduction())];
    blocks.extend(sources(&row.comparison));
    blocks.extend(input_and_outputs(&row.comparison));
    blocks.extend([escape(&row.conclusion()), remarks(row.remarks())]);
    blocks
}

fn grid(table: &TaskTable) -> String {
    let line = |label: String, cell: &dyn Fn(_) -> String| -> Vec<String> {
        [label].into_iter().chain(table.languages.iter().copied().map(cell)).collect()
    };
    let mut lines = vec![line("task".into(), &|language| language.title().into())];
    for row in &table.rows {
        lines.push(line(escape(&row.label()), &|language| cell(table.cell(row, language))));
    }
    for ranking in &table.rankings {
        let label = format!("*{}*", ranking.title());
        lines.push(line(label, &|language| figures_in_cell(ranking.figures(language))));
    }
    markdown::table(&lines)
}

fn cell(cell: Cell) -> String {
    match cell {
        Cell::Program { grade, figures } if figures.is_empty() => grade.word().into(),
        Cell::Program { grade, figures } => {
            format!("{}: {}", grade.word(), figures_in_cell(figures))
        }
        Cell::Gap { reason } if reason.is_empty() => String::new(),
        Cell::Gap { reason } => format!("({})", escape(&reason)),
    }
}

fn figures_in_cell(figures: Vec<Figure>) -> String {
    let figure = |Figure { measure, text, is_best }| match is_best {
        true => format!("{measure} **{text}**"),
        false => format!("{measure} {text}"),
    };
    figures.into_iter().map(figure).collect::<Vec<_>>().join(", ")
}

fn sources(comparison: &Comparison) -> Vec<String> {
    let source = |(entry, label): (&Entry, String)| {
        [
            format!("### {}", escape(&label)),
            fenced(entry.language().name(), &entry.listing().text),
            escape(&entry.notes_on_copying().join(" ")),
        ]
    };
    zip(&comparison.entries, comparison.short_labels()).flat_map(source).collect()
}

fn input_and_outputs(comparison: &Comparison) -> Vec<String> {
    let part = |(title, text): (String, String)| {
        let block = if text.is_empty() { "There is none.".into() } else { fenced("text", &text) };
        [format!("### {}", escape(&title)), block]
    };
    comparison.input_and_outputs(SHOWN_LINES).into_iter().flat_map(part).collect()
}

fn figures(comparison: &Comparison, measures: &[&Measure]) -> String {
    let titles = measures.iter().map(|measure| measure.title);
    let mut rows =
        vec![["program"].into_iter().chain(titles).chain(["result"]).map(Into::into).collect()];
    for (entry, label) in zip(&comparison.entries, comparison.short_labels()) {
        let figures = measures.iter().map(|measure| {
            let figure =
                format!("{} {}", (measure.text)(entry), bar(comparison.share(measure, entry)));
            figure.trim_end().into()
        });
        rows.push(
            [escape(&label)].into_iter().chain(figures).chain([entry.result().into()]).collect(),
        );
    }
    markdown::table(&rows)
}

fn remarks(remarks: Vec<Remark>) -> String {
    let item = |Remark { name, text }| format!("- {}", escape(&format!("{name} {text}")));
    remarks.into_iter().map(item).collect::<Vec<_>>().join("\n")
}
