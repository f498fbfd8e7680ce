//! `esorun compare`.

mod html;
mod input;
mod json;
mod markdown;
mod text;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail};
use esorun_toolkit::internal::{Comparison, Contender, Task};
use esorun_toolkit::{Io, Language, Limits};

use self::input::SharedInput;
use crate::options::{DialectArgs, LimitArgs};
use crate::system::input::whole_file;
use crate::system::status::{Status, as_fault};
use crate::system::{clock, console, program, search};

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
    dialect: DialectArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Markdown,
    Json,
    Html,
}

/// What the paths name.
struct Found {
    contenders: Vec<Contender>,
    /// The input that they come with.
    input: Option<Vec<u8>>,
}

pub fn main(args: &Args) -> Result<Status> {
    let limits = args.limits.limits().for_batch();
    let found = args.find(&limits)?;
    let languages: Vec<_> =
        found.contenders.iter().map(|contender| contender.program.language()).collect();
    args.dialect.must_suit(&languages)?;
    let mut input = SharedInput::new(args.input.as_deref(), found.input, &limits)?;
    let mut supply = |io: &mut Io| input.supply(io).map_err(as_fault);
    let comparison = Comparison::run(found.contenders, &limits, &clock::now, &mut supply);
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
        let paths = search::find(&self.paths, 1)?;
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
        let contenders = task.contenders(&self.dialect.options())?;
        if contenders.is_empty() {
            bail!("this task has no program in that language");
        }
        Ok(Found { contenders, input: task.input().map(Into::into) })
    }

    fn files(&self, paths: &[PathBuf], limits: &Limits) -> Result<Found> {
        let contenders = paths.iter().map(|path| self.open(path, limits)).collect::<Result<_>>()?;
        let beside = paths.iter().map(|path| path.with_extension("in")).find(|file| file.is_file());
        let input = beside.map(|file| whole_file(&file, limits)).transpose()?;
        Ok(Found { contenders, input })
    }

    /// `--lang` names the language of the files whose extension names none.
    fn open(&self, path: &Path, limits: &Limits) -> Result<Contender> {
        let mut options = self.dialect.options();
        if Language::of(path).is_some() {
            options.language = None;
        }
        let program = program::open(path, &options, limits.source_bytes())?;
        let bytes = match program.source().path().map(Path::metadata) {
            Some(Ok(file)) if file.is_file() => file.len() as usize,
            _ => program.source().text().len(),
        };
        Ok(Contender { program, bytes })
    }
}
