//! `esorun langs`.

mod idioms;

use anyhow::Result;
use esorun_toolkit::Language;
use esorun_toolkit::internal::options::specific_options;

use crate::options::LanguageName;
use crate::show::style::STRONG;
use crate::show::{layout, operators};
use crate::system::console;
use crate::system::status::Status;

/// The column that names each row.
const LABEL: usize = 12;
/// Narrower columns than this are stacked.
const NARROWEST: usize = 14;
const GAP: &str = "  ";

/// One line of the comparison.
struct Row {
    label: &'static str,
    cell: fn(&Language) -> String,
}

const ROWS: [Row; 9] = [
    Row { label: "", cell: |language| language.title().into() },
    Row { label: "model", cell: |language| language.facts().model.into() },
    Row { label: "integers", cell: |language| language.facts().integers.into() },
    Row { label: "input", cell: |language| language.facts().input.into() },
    Row { label: "control flow", cell: |language| language.facts().control_flow.into() },
    Row { label: "author", cell: |language| language.facts().author.into() },
    Row { label: "--lang", cell: |language| language.name().into() },
    Row { label: "extensions", cell: |language| format!(".{}", language.extensions().join(" .")) },
    Row { label: "options", cell: |language| specific_options(language).join(" ") },
];

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The language whose operators and library commands to list
    #[arg(value_parser = LanguageName)]
    name: Option<&'static Language>,
    /// Show how each language does the same small things; TEXT picks them by a word or a symbol
    #[arg(long, value_name = "TEXT", num_args = 0..=1, default_missing_value = "")]
    idioms: Option<String>,
    /// How to show the idioms
    #[arg(long, value_enum, default_value_t, requires = "idioms")]
    format: idioms::Format,
}

pub fn main(args: &Args) -> Result<Status> {
    let text = match (&args.idioms, args.name) {
        (Some(text), only) => match Language::all().iter().find(|it| it.name() == text) {
            // In `--idioms mirth`, the name is taken for the option's value.
            named @ Some(_) => idioms::render("", named, args.format)?,
            None => idioms::render(text, only, args.format)?,
        },
        (None, Some(language)) => operators::table(language),
        (None, None) => comparison(),
    };
    console::print(&text).map(|()| Status::Success)
}

fn comparison() -> String {
    let all = Language::all();
    let room = console::width() - LABEL;
    let abreast = if room / all.len() >= NARROWEST + GAP.len() { all.len() } else { 1 };
    let width = room / abreast - GAP.len();
    let widths: Vec<_> = [LABEL].into_iter().chain([width].repeat(abreast)).collect();
    let mut text = String::new();
    for languages in all.chunks(abreast) {
        for Row { label, cell } in ROWS {
            let mut cells = vec![vec![label.into()]];
            cells.extend(languages.iter().map(|language| layout::wrap(&cell(language), width)));
            let lines = layout::side_by_side(&cells, &widths, GAP);
            match label {
                "" => text += &format!("{STRONG}{}{STRONG:#}\n", lines.trim_end()),
                _ => text += &lines,
            }
        }
        text.push('\n');
    }
    text + "`esorun langs NAME` lists a language's operators and library commands.\n\
            `esorun langs --idioms` shows how each language does the same small things.\n"
}
