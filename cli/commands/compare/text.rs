//! A comparison for the terminal.

use esorun_toolkit::internal::text::{broken, count, cut};
use esorun_toolkit::internal::{Comparison, Entry, MEASURES, Role};

use crate::show::layout::{self, side_by_side, widest};
use crate::show::style::{self, BAD, GOOD};

const GAP: &str = " │ ";
/// Lines shown of each source.
const LINES: usize = 200;
/// The length of a full bar.
const BAR: usize = 4;

pub fn render(comparison: &Comparison, width: usize) -> String {
    let colour = if comparison.holds() { GOOD } else { BAD };
    let remarks: Vec<_> = comparison
        .remarks()
        .into_iter()
        .map(|(name, text)| vec![format!("  {name}"), text])
        .collect();
    let sources = sources(&comparison.entries, width);
    let table = table(comparison, width);
    let times = layout::wrap(&comparison.note_on_times(), width).join("\n");
    format!(
        "{sources}\n{table}\n{times}\n{colour}{}{colour:#}\n{}",
        comparison.verdict(),
        layout::table(&remarks)
    )
}

/// As many sources abreast as fit without cutting a line; the others below them.
fn sources(entries: &[Entry], width: usize) -> String {
    let mut shelves: Vec<(Vec<Vec<String>>, Vec<usize>)> = Vec::new();
    for entry in entries {
        let lines = column(entry, width);
        let needed = widest(&lines);
        match shelves.last_mut() {
            Some((columns, widths))
                if widths.iter().map(|used| used + 3).sum::<usize>() + needed <= width =>
            {
                columns.push(lines);
                widths.push(needed);
            }
            _ => shelves.push((vec![lines], vec![needed])),
        }
    }
    shelves
        .iter()
        .map(|(columns, widths)| side_by_side(columns, widths, GAP))
        .collect::<Vec<_>>()
        .join("\n")
}

/// A source under its name, with lines that are wider than the terminal broken.
fn column(entry: &Entry, width: usize) -> Vec<String> {
    let text = &entry.listing.text;
    let mut broken = broken(text, width);
    let mut lines = vec![cut(&entry.label(), width)];
    let mut start = 0;
    for line in broken.by_ref().take(LINES) {
        lines.push(in_colour(entry.listing.pieces(start..start + line.len())));
        start += line.len();
        start += usize::from(text[start..].starts_with('\n'));
    }
    match broken.count() {
        0 => {}
        more => lines.push(format!("… {}", count(more, "more line"))),
    }
    lines.insert(1, "─".repeat(widest(&lines)));
    lines
}

fn in_colour<'a>(pieces: impl Iterator<Item = (&'a str, Option<Role>)>) -> String {
    let paint = |(text, role): (&str, Option<Role>)| {
        let style = role.map(style::of_role).unwrap_or_default();
        // Blanks stay outside, so that those at the end of a line can be trimmed.
        let (ink, blanks) = text.split_at(text.trim_end().len());
        format!("{style}{ink}{style:#}{blanks}")
    };
    pieces.map(paint).collect()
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

pub fn bar(share: f64) -> String {
    let eighths = (share * (8 * BAR) as f64).ceil() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}
