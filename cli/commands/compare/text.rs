//! A comparison, or a table of tasks, for the terminal.

use esorun_toolkit::Language;
use esorun_toolkit::internal::compare::{Comparison, Entry, Measure, Remark, Tone};
use esorun_toolkit::internal::task_table::{Cell, Figure, TaskRow, TaskTable};
use esorun_toolkit::internal::text::cut;

use crate::show::layout::{self, bar, pad, pad_start, widest};
use crate::show::sources;
use crate::show::style::{BAD, GOOD, NOTABLE, STRONG};

/// Columns for the reason in an empty cell.
const REASON_WIDTH: usize = 24;

pub fn comparison(comparison: &Comparison, measures: &[&Measure], width: usize) -> String {
    let listings = comparison.entries.iter().map(|entry| (entry.label(), entry.listing()));
    let sources = sources::in_columns(listings, width);
    let figures = figures(comparison, measures, width);
    let notes = paragraphs(&comparison.notes(measures), width);
    let verdict = coloured(comparison.tone(), &comparison.verdict());
    format!("{sources}\n{figures}\n{notes}{verdict}\n{}", remarks(comparison.remarks()))
}

fn figures(comparison: &Comparison, measures: &[&Measure], width: usize) -> String {
    let column = |title: &str, cell: &dyn Fn(&Entry) -> String| -> Vec<String> {
        [title.into()].into_iter().chain(comparison.entries.iter().map(cell)).collect()
    };
    let mut columns = vec![column("language", &|entry| entry.language().title().into())];
    for measure in measures {
        let digits = widest(&comparison.entries.iter().map(measure.text).collect::<Vec<_>>());
        columns.push(column(measure.title, &|entry| {
            format!("{:>digits$} {}", (measure.text)(entry), bar(comparison.share(measure, entry)))
        }));
    }
    columns.push(column("result", &|entry| entry.result().into()));
    layout::tables_within(
        &column("program", &|entry| cut(&entry.label(), width / 2)),
        columns,
        width,
    )
}

pub fn table(table: &TaskTable, width: usize) -> String {
    let mut labels = vec![String::new(), "task".into()];
    labels.extend(table.rows.iter().map(|row| cut(&row.label(), width / 2)));
    if !table.rankings.is_empty() {
        labels.extend([String::new(), "vs. the best".into()]);
        labels.extend(table.rankings.iter().map(|ranking| ranking.label()));
    }
    let columns = table.languages.iter().map(|language| column(table, language));
    let grid = layout::tables_within(&labels, columns.collect(), width);

    let all_remarks = table.rows.iter().flat_map(TaskRow::remarks).chain(table.other_remarks());
    let verdict = coloured(table.tone(), &table.verdict());
    format!(
        "{grid}\n{}{verdict}\n{}",
        paragraphs(&table.notes(), width),
        remarks(all_remarks.collect())
    )
}

/// A line of a language's column: a word, and then figures that line up with those of the other lines.
#[derive(Default)]
struct Line {
    word: String,
    figures: Vec<String>,
}

impl Line {
    fn new(word: String, figures: Vec<Figure>) -> Self {
        let shown = |Figure { text, is_best, .. }| match is_best {
            true => format!("{STRONG}{text}{STRONG:#}"),
            false => text,
        };
        Self { word, figures: figures.into_iter().map(shown).collect() }
    }

    fn of_cell(cell: Cell) -> Self {
        match cell {
            Cell::Program { grade, figures } => {
                Self::new(coloured(grade.tone(), grade.word()), figures)
            }
            Cell::Gap { reason } if reason.is_empty() => Self::new("-".into(), Vec::new()),
            Cell::Gap { reason } => {
                Self::new(format!("({})", cut(&reason, REASON_WIDTH)), Vec::new())
            }
        }
    }
}

fn column(table: &TaskTable, language: &Language) -> Vec<String> {
    let titles = table.measures.iter().map(|measure| measure.short_title.into()).collect();
    let mut lines = vec![
        Line::new(format!("{STRONG}{}{STRONG:#}", language.title()), Vec::new()),
        Line { word: String::new(), figures: titles },
    ];
    lines.extend(table.rows.iter().map(|row| Line::of_cell(table.cell(row, language))));
    if !table.rankings.is_empty() {
        lines.extend([Line::default(), Line::default()]);
        lines
            .extend(table.rankings.iter().map(|it| Line::new(String::new(), it.figures(language))));
    }

    // A line with no figures, such as a reason, does not count towards these widths.
    let widest_of = |part: &dyn Fn(&Line) -> &String| {
        let with_figures = lines.iter().filter(|line| !line.figures.is_empty());
        widest(&with_figures.map(part).cloned().collect::<Vec<_>>())
    };
    let word_width = widest_of(&|line| &line.word);
    let widths: Vec<_> =
        (0..table.measures.len()).map(|n| widest_of(&|it| &it.figures[n])).collect();
    let text = |line: &Line| {
        let figures = line.figures.iter().zip(&widths).map(|(it, width)| pad_start(it, width + 1));
        pad(&line.word, word_width) + &figures.collect::<String>()
    };
    lines.iter().map(text).collect()
}

fn coloured(tone: Tone, text: &str) -> String {
    let style = match tone {
        Tone::Good => GOOD,
        Tone::Doubtful => NOTABLE,
        Tone::Bad => BAD,
    };
    format!("{style}{text}{style:#}")
}

fn paragraphs(texts: &[String], width: usize) -> String {
    texts.iter().flat_map(|text| layout::wrap(text, width)).map(|line| line + "\n").collect()
}

fn remarks(remarks: Vec<Remark>) -> String {
    let rows = remarks.into_iter().map(|Remark { name, text }| vec![format!("  {name}"), text]);
    layout::table(&rows.collect::<Vec<_>>())
}
