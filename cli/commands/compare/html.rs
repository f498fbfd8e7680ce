//! A comparison, or a table of tasks, as one page that needs no other file and runs no script.

use std::iter::zip;

use esorun_toolkit::Language;
use esorun_toolkit::internal::compare::{Comparison, Listing, Measure, Remark, Tone};
use esorun_toolkit::internal::description::Role;
use esorun_toolkit::internal::task_table::{Cell, Figure, TaskRow, TaskTable};
use html_escape::encode_text;

const STYLE: &str = include_str!("page.css");

pub fn comparison(comparison: &Comparison, measures: &[&Measure]) -> String {
    let verdict = verdict(comparison.tone(), &comparison.verdict(), comparison.remarks());
    let (sources, outputs) = (sources(comparison), input_and_outputs(comparison));
    let charts: String = measures.iter().map(|measure| chart(comparison, measure)).collect();
    let notes = escape(&comparison.notes(measures).join(" "));
    let seed = comparison.seed;
    let body = format!(
        r#"{verdict}<h2>Sources</h2>
{sources}<h2>Measures</h2>
<div class="charts">
{charts}</div>
<p><small>{notes}</small></p>
{outputs}<footer>Made by esorun, with seed {seed}.</footer>
"#
    );
    page(&comparison.title(), &body)
}

pub fn table(table: &TaskTable) -> String {
    let verdict = verdict(table.tone(), &table.verdict(), table.other_remarks());
    let note = |note: &String| format!("<p><small>{}</small></p>\n", escape(note));
    let notes: String = table.notes().iter().map(note).collect();
    let sections: String = table.rows.iter().enumerate().map(section).collect();
    let body =
        format!("{verdict}{}{notes}{sections}<footer>Made by esorun.</footer>\n", grid(table));
    page(&table.title(), &body)
}

fn page(title: &str, body: &str) -> String {
    let title = encode_text(title);
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<h1>{title}</h1>
{body}</body>
</html>
"#
    )
}

fn verdict(tone: Tone, verdict: &str, remarks: Vec<Remark>) -> String {
    let item =
        |Remark { name, text }| format!("<li><b>{}</b> {}</li>", escape(&name), escape(&text));
    let items: String = remarks.into_iter().map(item).collect();
    let list = if items.is_empty() { items } else { format!("<ul>{items}</ul>\n") };
    format!("<p class=\"{}\">{}</p>\n{list}", tone.name(), escape(verdict))
}

fn grid(table: &TaskTable) -> String {
    let line = |label: String, cell: &dyn Fn(&Language) -> String| {
        let cells = table.languages.iter().map(|it| format!("<td><div>{}</div></td>", cell(it)));
        format!("<tr><th scope=\"row\">{label}</th>{}</tr>\n", cells.collect::<String>())
    };
    let titles = table.languages.iter().map(|it| format!(r#"<th scope="col">{}</th>"#, it.title()));
    let rows = table.rows.iter().enumerate().map(|(index, row)| {
        let link = format!(r##"<a href="#{}">{}</a>"##, anchor(index), escape(&row.label()));
        line(link, &|language| cell(table.cell(row, language)))
    });
    let rankings = table
        .rankings
        .iter()
        .map(|ranking| line(ranking.title(), &|language| figures(ranking.figures(language))));
    format!(
        r#"<div class="scroller" id="tasks"><table class="tasks">
<thead><tr><th scope="col">task</th>{}</tr></thead>
<tbody>
{}</tbody>
<tfoot>
{}</tfoot>
</table></div>
"#,
        titles.collect::<String>(),
        rows.collect::<String>(),
        rankings.collect::<String>()
    )
}

fn cell(cell: Cell) -> String {
    match cell {
        Cell::Program { grade, figures: all } => {
            let (tone, word) = (grade.tone().name(), grade.word());
            format!(r#"<span class="grade {tone}">{word}</span>{}"#, figures(all))
        }
        Cell::Gap { reason } => format!("<small>{}</small>", escape(&reason)),
    }
}

fn figures(figures: Vec<Figure>) -> String {
    let figure = |Figure { measure, text, is_best }| {
        let text = if is_best { format!("<b>{text}</b>") } else { text };
        format!(r#" <span class="figure"><small>{measure}</small> {text}</span>"#)
    };
    figures.into_iter().map(figure).collect()
}

/// The id of the section for the row with this index.
fn anchor(index: usize) -> String {
    format!("task-{}", index + 1)
}

fn section((index, row): (usize, &TaskRow)) -> String {
    let (id, name, introduction) =
        (anchor(index), escape(&row.label()), escape(&row.introduction()));
    let (sources, outputs) = (sources(&row.comparison), input_and_outputs(&row.comparison));
    let verdict = verdict(row.tone(), &row.conclusion(), row.remarks());
    format!(
        r##"<article id="{id}">
<h2>{name} <a href="#tasks">to the table</a></h2>
<p>{introduction}</p>
{sources}{outputs}{verdict}</article>
"##
    )
}

fn sources(comparison: &Comparison) -> String {
    let labels = zip(comparison.short_labels(), comparison.short_names());
    panels(zip(&comparison.entries, labels).map(|(entry, (label, name))| {
        let aside = if label == name { entry.language().title().into() } else { name };
        let heading = format!("{} <small>{}</small>", escape(&label), escape(&aside));
        panel(&heading, &in_colour(&entry.listing()), &entry.notes_on_copying())
    }))
}

fn input_and_outputs(comparison: &Comparison) -> String {
    let all = comparison.input_and_outputs(usize::MAX).into_iter();
    panels(all.map(|(title, text)| panel(&escape(&title), &escape(&text), &[])))
}

fn panels(panels: impl Iterator<Item = String>) -> String {
    format!("<div class=\"panels\">\n{}</div>\n", panels.collect::<String>())
}

/// A browser drops a line end that directly follows `<pre>`. One is added there, so that the text
/// keeps all of its own.
fn panel(heading: &str, contents: &str, notes: &[String]) -> String {
    let notes: String = notes.iter().map(|note| format!("<p>{}</p>", escape(note))).collect();
    format!("<section><h3>{heading}</h3><pre>\n{contents}</pre>{notes}</section>\n")
}

/// `text` as HTML. Few fonts have `↊` and `↋`, so the page draws them as what they are: a 2 and a 3,
/// upside down. The characters themselves stay, for copying.
fn escape(text: &str) -> String {
    encode_text(text)
        .replace('↊', r#"<span class="turned" data-digit="2" title="ten">↊</span>"#)
        .replace('↋', r#"<span class="turned" data-digit="3" title="eleven">↋</span>"#)
}

fn in_colour(listing: &Listing) -> String {
    let paint = |(text, role)| match role {
        Some(role) => format!(r#"<span class="{}">{}</span>"#, class(role), escape(text)),
        None => escape(text),
    };
    listing.pieces(0..listing.text.len()).map(paint).collect()
}

fn class(role: Role) -> &'static str {
    match role {
        Role::Comment => "comment",
        Role::Number => "number",
        Role::Text => "text",
        Role::Operator => "operator",
        Role::Definition => "definition",
        Role::Use => "use",
        Role::Delimiter => "frame",
    }
}

fn chart(comparison: &Comparison, measure: &Measure) -> String {
    let rows = zip(&comparison.entries, comparison.short_labels()).map(|(entry, label)| {
        let percent = 100.0 * comparison.share(measure, entry);
        let bar = format!(r#"<div class="bar" style="width: {percent:.1}%"></div>"#);
        format!(
            "<tr><th>{}</th><td>{bar}</td><td>{}</td></tr>\n",
            escape(&label),
            (measure.text)(entry)
        )
    });
    format!("<table><caption>{}</caption>\n{}</table>\n", measure.title, rows.collect::<String>())
}
