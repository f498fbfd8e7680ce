//! A comparison as Markdown.

use esorun_toolkit::internal::{Comparison, MEASURES, visible};

use crate::show::layout::bar;
use crate::show::markdown::fenced;

pub fn render(comparison: &Comparison) -> String {
    let mut lines = Vec::new();
    for entry in &comparison.entries {
        let listing = fenced(entry.language.name(), &entry.listing.text);
        lines.push(format!("### {}\n\n{listing}\n", escape(&entry.label())));
    }
    let titles = MEASURES.map(|measure| measure.title).join(" | ");
    lines.push(format!(
        "| program | language | {titles} | result |\n|{}",
        "---|".repeat(MEASURES.len() + 3)
    ));
    for entry in &comparison.entries {
        let figures = MEASURES.map(|measure| {
            format!("{} {}", (measure.text)(entry), bar(comparison.share(&measure, entry)))
        });
        let label = escape(&entry.label());
        let language = entry.language.title();
        lines.push(format!(
            "| {label} | {language} | {} | {} |",
            figures.join(" | "),
            entry.result()
        ));
    }
    lines.push(format!("\n{}", escape(&comparison.note_on_times())));
    lines.push(format!("\n{}\n", comparison.verdict()));
    lines.extend(
        comparison
            .remarks()
            .iter()
            .map(|(name, text)| format!("- {} {}", escape(name), escape(text))),
    );
    format!("{}\n", lines.join("\n").trim_end())
}

pub fn render_tasks(tasks: &[(String, Comparison)]) -> String {
    let section = |(task, comparison): &(String, _)| {
        format!("## {}\n\n{}", escape(&visible(task)), render(comparison))
    };
    tasks.iter().map(section).collect::<Vec<_>>().join("\n")
}

fn escape(text: &str) -> String {
    let escaped =
        text.chars().flat_map(|c| c.is_ascii_punctuation().then_some('\\').into_iter().chain([c]));
    escaped.collect::<String>().trim_start().into()
}
