//! A comparison as one page that needs no other file and runs no script.

use esorun_toolkit::internal::text::{count, text_of, visible_lines};
use esorun_toolkit::internal::{Comparison, Entry, Listing, MEASURES, Measure, Role, visible};
use html_escape::encode_text;

const STYLE: &str = include_str!("page.css");
/// Bytes shown of each output.
const OUTPUT: usize = 16 << 10;

pub fn render(comparison: &Comparison) -> String {
    let title = comparison.entries.iter().map(Entry::label).collect::<Vec<_>>().join(", ");
    page(&title, &article(&title, comparison))
}

pub fn render_tasks(tasks: &[(String, Comparison)]) -> String {
    let articles = tasks.iter().map(|(task, comparison)| article(&visible(task), comparison));
    page(&count(tasks.len(), "task"), &articles.collect::<String>())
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
{body}</body>
</html>
"#
    )
}

fn article(title: &str, comparison: &Comparison) -> String {
    let each =
        |part: &dyn Fn(&Entry) -> String| comparison.entries.iter().map(part).collect::<String>();
    let title = encode_text(title);
    let mood = if comparison.holds() { "good" } else { "bad" };
    let verdict = comparison.verdict();
    let seed = comparison.seed;
    let remarks = comparison.remarks().into_iter();
    let remarks: String = remarks
        .map(|(name, text)| format!("<li><b>{}</b> {}</li>", escape(&name), escape(&text)))
        .collect();
    let sources = each(&|entry| panel(&heading(entry), &in_colour(&entry.listing)));
    let charts = MEASURES.map(|measure| chart(comparison, &measure)).concat();
    let times = escape(&comparison.note_on_times());
    let outputs = match comparison.difference {
        None => panel("Every program", &output(&comparison.entries[0])),
        Some(_) => each(&|entry| panel(&heading(entry), &output(entry))),
    };
    format!(
        r#"<h1>{title}</h1>
<p class="{mood}">{verdict}</p>
<ul>{remarks}</ul>
<h2>Sources</h2>
<div class="panels">
{sources}</div>
<h2>Measures</h2>
<div class="charts">
{charts}</div>
<p><small>{times}</small></p>
<h2>Output</h2>
<div class="panels">
{outputs}</div>
<footer>Made by esorun, with seed {seed}.</footer>
"#
    )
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

fn heading(entry: &Entry) -> String {
    format!(
        "{} <small>{}, {}</small>",
        escape(&entry.label()),
        entry.language.title(),
        entry.result()
    )
}

/// A browser drops a line end that directly follows `<pre>`. One is added there, so that the text
/// keeps all of its own.
fn panel(heading: &str, contents: &str) -> String {
    format!("<section><h3>{heading}</h3><pre>\n{contents}</pre></section>\n")
}

fn output(entry: &Entry) -> String {
    let (shown, rest) = entry.capture.output.split_at(entry.capture.output.len().min(OUTPUT));
    let more = if rest.is_empty() {
        String::new()
    } else {
        format!("\n… {}", count(rest.len(), "more byte"))
    };
    escape(&visible_lines(&text_of(shown))) + &more
}

fn chart(comparison: &Comparison, measure: &Measure) -> String {
    let rows = comparison.entries.iter().map(|entry| {
        let label = entry.label();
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
