//! A comparison for the terminal.

use esorun_toolkit::internal::text::cut;
use esorun_toolkit::internal::{Comparison, Entry, MEASURES, visible};

use crate::show::layout::{self, bar, widest};
use crate::show::sources;
use crate::show::style::{BAD, GOOD, STRONG};

pub fn render(comparison: &Comparison, width: usize) -> String {
    let colour = if comparison.holds() { GOOD } else { BAD };
    let remarks: Vec<_> = comparison
        .remarks()
        .into_iter()
        .map(|(name, text)| vec![format!("  {name}"), text])
        .collect();
    let listings = comparison.entries.iter().map(|entry| (entry.label(), &entry.listing));
    let sources = sources::in_columns(listings, width);
    let table = table(comparison, width);
    let times = layout::wrap(&comparison.note_on_times(), width).join("\n");
    format!(
        "{sources}\n{table}\n{times}\n{colour}{}{colour:#}\n{}",
        comparison.verdict(),
        layout::table(&remarks)
    )
}

pub fn render_tasks(tasks: &[(String, Comparison)], width: usize) -> String {
    let section = |(task, comparison): &(String, _)| {
        format!("{STRONG}══ {}{STRONG:#}\n{}", visible(task), render(comparison, width))
    };
    tasks.iter().map(section).collect::<Vec<_>>().join("\n")
}

/// The figures, in as many tables as the width requires.
fn table(comparison: &Comparison, width: usize) -> String {
    let column = |title: &str, cell: &dyn Fn(&Entry) -> String| -> Vec<String> {
        [title.into()].into_iter().chain(comparison.entries.iter().map(cell)).collect()
    };
    let labels = column("program", &|entry| cut(&entry.label(), width / 2));
    let figures = MEASURES.iter().map(|measure| {
        let digits = widest(&comparison.entries.iter().map(measure.text).collect::<Vec<_>>());
        column(measure.title, &|entry| {
            format!("{:>digits$} {}", (measure.text)(entry), bar(comparison.share(measure, entry)))
        })
    });
    let languages = column("language", &|entry| entry.language.title().into());
    let mut tables: Vec<Vec<Vec<String>>> = Vec::new();
    for next in [languages]
        .into_iter()
        .chain(figures)
        .chain([column("result", &|entry| entry.result().into())])
    {
        match tables.last_mut() {
            Some(table)
                if table.iter().map(|lines| widest(lines) + 2).sum::<usize>() + widest(&next)
                    <= width =>
            {
                table.push(next)
            }
            _ => tables.push(vec![labels.clone(), next]),
        }
    }
    tables.iter().map(|columns| layout::fitted(columns)).collect::<Vec<_>>().join("\n")
}
