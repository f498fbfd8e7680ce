//! `esorun fmt`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use esorun_common::engine::visible;
use esorun_common::{Diagnostic, Encoding, Place};

use crate::Status;
use crate::language::{self, Language};
use crate::options::dialect::Dialect;
use crate::options::limits::Limits;
use crate::system::console;
use crate::system::program::{self, Program};
use crate::system::save::save;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, or folders to search; `-` formats standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// Only report the files that would change
    #[arg(long)]
    check: bool,
    /// The language
    #[arg(short, long, value_name = "NAME", value_parser = language::Name)]
    lang: Option<&'static Language>,
}

pub fn main(args: &Args) -> Result<Status> {
    let paths = program::find(&args.paths, usize::MAX)?;
    if paths.is_empty() {
        bail!("there are no programs to format");
    }
    let statuses =
        paths.iter().map(|path| format(path, args).unwrap_or_else(|error| crate::report(&error)));
    Ok(statuses.fold(Status::Success, Status::max))
}

fn format(path: &Path, args: &Args) -> Result<Status> {
    let (piped, limit) = (path == "-", Limits::default().source());
    let (name, bytes) = match piped {
        true => ("<stdin>".into(), program::read_stdin(limit)?),
        false => (path.display().to_string(), program::read_file(path, limit)?),
    };
    let source = program::decode(&name, bytes.clone(), limit)?.with_path(path);
    let language =
        Program::new(source, &Dialect { lang: args.lang, ..Dialect::default() })?.language;
    let mut mended = None;
    if let Some(format) = language.format {
        let (text, encoding) = Encoding::decode(bytes.clone())
            .map_err(|fault| fault.at(Place::start_of(name.clone())))?;
        let formatted = format(&name, &text)?;
        // In a file that is not UTF-8, the width of such a row is a guess.
        let is_wide = |line: &str| line.starts_with('#') && !line.is_ascii();
        let is_guess = encoding == Encoding::Windows1252 && text.split(['\r', '\n']).any(is_wide);
        if formatted != text && (is_guess || encoding.encode(&text) != bytes) {
            let refusal = Diagnostic::error("cannot mend this file: its encoding is uncertain");
            return Err(refusal.hint("save it as UTF-8 first").at(Place::start_of(name)).into());
        }
        mended = (formatted != text).then(|| encoding.encode(&formatted));
    } else if !args.check && args.paths.iter().any(|given| given == path) {
        console::say(&format!(
            "{}: there is nothing to format in {}",
            visible(&name),
            language.title
        ));
    }
    match mended {
        Some(_) if args.check => {
            console::print_verdict(&format!("{}: has a codebox to mend\n", visible(&name)))?;
            return Ok(Status::Failure);
        }
        _ if piped && !args.check => console::write(&mended.unwrap_or(bytes))?,
        Some(mended) => {
            save(path, &mended)?;
            console::print_verdict(&format!("{}: mended\n", visible(&name)))?;
        }
        None => {}
    }
    Ok(Status::Success)
}
