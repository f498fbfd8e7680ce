//! `esorun generate`.

use std::ffi::OsString;
use std::io::{IsTerminal, stdin};

use anyhow::Result;
use esorun_toolkit::internal::compare::Listing;
use esorun_toolkit::internal::generate::{MAX_TEXT, generate, languages_with_generator};
use esorun_toolkit::internal::message::Fault;
use esorun_toolkit::{Language, Options, Program, Source};

use crate::options::LanguageName;
use crate::show::diagnostic::render;
use crate::show::{layout, sources};
use crate::system::status::{Status, as_error};
use crate::system::{console, files};

const END_OF_INPUT: &str = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };

#[derive(Debug, clap::Args)]
pub struct Args {
    /// What the program is to write; no newline is added [default: standard input]
    text: Option<OsString>,
    /// Print the program in this language, ready to be saved [default: show all side by side]
    #[arg(short, long, value_name = "NAME", value_parser = LanguageName)]
    lang: Option<&'static Language>,
}

pub fn main(args: &Args) -> Result<Status> {
    let languages: Vec<_> = match args.lang {
        // A language that has no generator is refused before any text is asked for.
        Some(language) => generate(language, b"").map(|_| vec![language]).map_err(as_error)?,
        None => languages_with_generator().collect(),
    };
    let text = match &args.text {
        Some(text) => text.as_encoded_bytes().into(),
        None => read_text()?,
    };
    let generated: Result<Vec<_>, Fault> =
        languages.iter().map(|language| generate(language, &text)).collect();
    match generated {
        Ok(sources) if args.lang.is_some() => console::write(sources[0].text().as_bytes())?,
        Ok(sources) => console::print(&overview(sources, console::width())?)?,
        Err(too_long) => {
            console::say(&render(&too_long));
            return Ok(Status::Limit);
        }
    }
    Ok(Status::Success)
}

fn read_text() -> Result<Vec<u8>> {
    if stdin().is_terminal() {
        console::say(&format!("Type the text, and end it with {END_OF_INPUT}."));
    }
    files::read_stdin(MAX_TEXT)
}

/// The programs side by side, and under them their sizes.
fn overview(sources: Vec<Source>, width: usize) -> Result<String> {
    let largest = sources.iter().map(|source| source.text().len()).max().unwrap_or(0);
    let digits = largest.to_string().len();
    let mut listings = Vec::new();
    let mut sizes = vec![vec!["language".into(), "bytes".into()]];
    for source in sources {
        let bytes = source.text().len();
        let bar = layout::bar(bytes as f64 / largest as f64);
        let program = Program::new(source, &Options::default())?;
        let title = program.language().title();
        sizes.push(vec![title.into(), format!("{bytes:>digits$} {bar}")]);
        listings.push((title.into(), Listing::of(&program)));
    }
    let advice = layout::wrap("With --lang NAME, a program is printed as it must be saved.", width);
    Ok(format!(
        "{}\n{}\n{}\n",
        sources::in_columns(listings.into_iter(), width),
        layout::table(&sizes),
        advice.join("\n")
    ))
}
