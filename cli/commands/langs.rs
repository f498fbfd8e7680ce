//! `esorun langs`.

use anyhow::Result;

use crate::Status;
use crate::language::{self, FACTS, LANGUAGES, Language};
use crate::show::layout;
use crate::show::message::STRONG;
use crate::system::console;

/// The column that names each row.
const LABEL: usize = 12;
/// Narrower columns than this are stacked.
const NARROWEST: usize = 14;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The language whose operators to list
    #[arg(value_parser = language::Name)]
    name: Option<&'static Language>,
}

pub fn main(args: &Args) -> Result<Status> {
    console::print(&args.name.map_or_else(comparison, operators)).map(|()| Status::Success)
}

/// A language's operators, one on each line.
pub fn operators(language: &Language) -> String {
    let rows = (language.operators)().into_iter();
    let rows = rows.map(|row| [row.name, row.effect, row.summary].map(Into::into).into());
    layout::table(&rows.collect::<Vec<_>>())
}

fn facts(language: &Language) -> Vec<String> {
    let extensions: Vec<_> =
        language.extensions.iter().map(|extension| format!(".{extension}")).collect();
    let usage = [language.name.into(), extensions.join(" "), language.options.join(" ")];
    [language.title].into_iter().chain(language.facts).map(Into::into).chain(usage).collect()
}

fn comparison() -> String {
    let labels = [""].into_iter().chain(FACTS).chain(["--lang", "extensions", "options"]);
    let room = console::width() - LABEL;
    let abreast = if room / LANGUAGES.len() >= NARROWEST + 2 { LANGUAGES.len() } else { 1 };
    let width = room / abreast - 2;
    let widths: Vec<_> = [LABEL].into_iter().chain([width].repeat(abreast)).collect();
    let mut text = String::new();
    for languages in LANGUAGES.chunks(abreast) {
        for (row, label) in labels.clone().enumerate() {
            let cells = languages.iter().map(|language| wrap(&facts(language)[row], width));
            let cells: Vec<_> = [vec![label.into()]].into_iter().chain(cells).collect();
            let lines = layout::side_by_side(&cells, &widths, "  ");
            text +=
                &if row == 0 { format!("{STRONG}{}{STRONG:#}\n", lines.trim_end()) } else { lines };
        }
        text.push('\n');
    }
    text + "`esorun langs NAME` lists a language's operators.\n"
}

fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() <= width => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines
}
