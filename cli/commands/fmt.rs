//! `esorun fmt`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};
use esorun_toolkit::internal::editor::format_file;
use esorun_toolkit::internal::message::Fault;
use esorun_toolkit::internal::program::decode;
use esorun_toolkit::internal::suite::Suite;
use esorun_toolkit::internal::text::visible;
use esorun_toolkit::{Language, Limits, Options};

use crate::options::LanguageName;
use crate::show::path::name_of;
use crate::system::files::disk::Disk;
use crate::system::files::save::save;
use crate::system::status::{Status, as_error, report};
use crate::system::{console, files, program};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, or folders to search; `-` formats standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// Only report the files that would change
    #[arg(long)]
    check: bool,
    /// The language
    #[arg(short, long, value_name = "NAME", value_parser = LanguageName)]
    lang: Option<&'static Language>,
}

pub fn main(args: &Args) -> Result<Status> {
    let suite = Suite::at(Arc::new(Disk), &args.paths);
    let mut found = suite.programs();
    if found.is_empty() {
        bail!("there are no programs to format");
    }
    // Mending a program that is broken on purpose would fail its case.
    found.retain(|found| found.is_given || !suite.is_meant_not_to_load(&found.path));
    let results = found.iter().map(|found| format(found.program().map_err(as_error)?, args));
    let statuses = results.map(|result| result.unwrap_or_else(|error| report(&error)));
    Ok(statuses.fold(Status::Success, Status::max))
}

fn format(path: &Path, args: &Args) -> Result<Status> {
    let piped = path == "-";
    let limit = Limits::default().source_bytes();
    let (name, bytes) = match piped {
        true => ("<stdin>".into(), files::read_stdin(limit)?),
        false => (name_of(path), files::read_file(path, limit)?),
    };
    let mut options = Options::default();
    options.language = args.lang;
    let source = decode(&name, bytes.clone(), limit)?.with_path(path);
    let language = match program::identify(source, &options) {
        Ok(program) => program.language(),
        Err(unnamed) if piped && !unnamed.is::<Fault>() => {
            sole_formatted_language().ok_or(unnamed)?
        }
        Err(error) => return Err(error),
    };
    if !language.has_formatter() && !args.check && args.paths.iter().any(|given| given == path) {
        console::say(&format!(
            "{}: there is nothing to format in {}",
            visible(&name),
            language.title()
        ));
    }
    match format_file(language, &name, &bytes)? {
        Some(_) if args.check => {
            console::print_verdict(&format!("{}: has a codebox to mend\n", visible(&name)))?;
            return Ok(Status::Failure);
        }
        mended if piped && !args.check => console::write(&mended.unwrap_or(bytes))?,
        Some(mended) => {
            save(path, &mended)?;
            console::print_verdict(&format!("{}: mended\n", visible(&name)))?;
        }
        None => {}
    }
    Ok(Status::Success)
}

/// The language that has a formatter, if there is only one. Standard input is taken to be in that
/// language when nothing names another.
fn sole_formatted_language() -> Option<&'static Language> {
    let mut languages = Language::all().iter().filter(|language| language.has_formatter());
    languages.next().filter(|_| languages.next().is_none())
}
