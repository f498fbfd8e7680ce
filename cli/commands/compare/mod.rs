//! `esorun compare`.

mod comparison;
mod html;
mod input;
mod json;
mod markdown;
mod text;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use esorun_common::Source;

use self::comparison::{Comparison, Entry};
use self::input::SharedInput;
use crate::Status;
use crate::capture::{Capture, SEED};
use crate::commands::examples::Task;
use crate::language::{LANGUAGES, Language};
use crate::options::dialect::Dialect;
use crate::options::limits::Limits;
use crate::system::console;
use crate::system::program::{self, Program};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, a folder of them, or a task from `esorun examples`
    #[arg(required = true, value_name = "FILE|DIR|TASK")]
    paths: Vec<PathBuf>,
    /// The input [default: standard input, or else NAME.in beside the programs]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    dialect: Dialect,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Markdown,
    Json,
    Html,
}

/// Programs with their sizes in bytes, and the input that they come with.
type Found = (Vec<(Program, usize)>, Option<Vec<u8>>);

pub fn main(args: &Args) -> Result<Status> {
    let limits = args.limits.for_batch();
    let (programs, own_input) = args.find(&limits)?;
    args.dialect
        .must_suit(&programs.iter().map(|(program, _)| program.language).collect::<Vec<_>>())?;
    let seed = programs.iter().find_map(|(program, _)| program.dialect.seed).unwrap_or(SEED);
    let mut input = SharedInput::new(args.input.as_deref(), own_input, &limits)?;

    let mut entries = Vec::new();
    for (mut program, bytes) in programs {
        program.dialect.seed = Some(seed);
        let (name, source) = (program.source.name().into(), program.source.text().into());
        let language = program.language;
        let capture = Capture::of(program, &limits, &mut |io| input.supply(io));
        entries.push(Entry { name, language, source, bytes, capture });
    }
    let comparison = Comparison::new(entries, seed);
    console::print_verdict(&match args.format {
        Format::Text => text::render(&comparison, console::width()),
        Format::Markdown => markdown::render(&comparison),
        Format::Json => json::render(&comparison),
        Format::Html => html::render(&comparison),
    })?;
    Ok(Status::success_if(comparison.holds()))
}

impl Args {
    fn find(&self, limits: &Limits) -> Result<Found> {
        let task = match self.paths.as_slice() {
            [only] => Task::named(&only.to_string_lossy()),
            _ => Err(String::new()),
        };
        let paths = program::find(&self.paths, 1)?;
        // A file or folder wins over a task of the same name, if it has programs to offer.
        let is_offered = paths.iter().any(|path| path.exists());
        match task {
            Ok(task) if !is_offered => self.task(task),
            Err(hint) if !is_offered && paths.len() == 1 && paths[0].extension().is_none() => {
                Err(anyhow!("there is no file, folder or task {}; {hint}", paths[0].display()))
            }
            _ if paths.is_empty() => bail!("there are no programs in {}", self.paths[0].display()),
            _ => self.files(&paths, limits),
        }
    }

    fn task(&self, task: Task) -> Result<Found> {
        let dialect = Dialect { bundled: true, lang: None, ..self.dialect.clone() };
        let languages = LANGUAGES
            .iter()
            .filter(|&language| self.dialect.lang.is_none_or(|only| only == language));
        let programs = languages.filter_map(|language| task.program(language)).map(|file| {
            let name = file.path().file_name().unwrap_or_default().to_string_lossy();
            Ok((
                Program::new(Source::decode(name, file.contents().into())?, &dialect)?,
                file.contents().len(),
            ))
        });
        let programs: Vec<_> = programs.collect::<Result<_>>()?;
        if programs.is_empty() {
            bail!("this task has no program in that language");
        }
        Ok((programs, task.input().map(Into::into)))
    }

    /// `--lang` names the language of the files whose extension names none.
    fn files(&self, paths: &[PathBuf], limits: &Limits) -> Result<Found> {
        let open = |path: &Path| {
            let lang = self.dialect.lang.filter(|_| Language::of(path).is_none());
            let program =
                Program::open(path, &Dialect { lang, ..self.dialect.clone() }, limits.source())?;
            let size = program
                .source
                .path()
                .and_then(|path| path.metadata().ok())
                .filter(|file| file.is_file());
            let size = size.map_or(program.source.text().len(), |file| file.len() as usize);
            Ok((program, size))
        };
        let programs = paths.iter().map(|path| open(path)).collect::<Result<_>>()?;
        let beside = paths.iter().map(|path| path.with_extension("in")).find(|file| file.is_file());
        Ok((programs, beside.map(|file| input::read(&file, limits)).transpose()?))
    }
}
