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
use crate::options::{DialectArgs, LimitArgs, input_file};
use crate::show::path::name_of;
use crate::system::files::is_file_or_broken_link;
use crate::system::input::whole_file;
use crate::system::search::Found;
use crate::system::status::{Status, as_fault, report};
use crate::system::{clock, console, program, search};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, a folder of them, or a task from `esorun examples`
    #[arg(required = true, value_name = "FILE|DIR|TASK")]
    paths: Vec<PathBuf>,
    /// The input [default: standard input, or else NAME.in beside the programs]
    #[arg(long, value_name = "FILE")]
    input: Vec<PathBuf>,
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
struct Field {
    contenders: Vec<Contender>,
    /// The input that they come with.
    input: Option<Vec<u8>>,
    /// The status of each file that could not be read. It has been reported.
    left_out: Vec<Status>,
}

pub fn main(args: &Args) -> Result<Status> {
    let limits = args.limits.limits().for_batch();
    let field = args.find(&limits)?;
    let worst = field.left_out.iter().copied().fold(Status::Success, Status::max);
    if field.contenders.is_empty() {
        return Ok(worst);
    }
    let languages: Vec<_> =
        field.contenders.iter().map(|contender| contender.program.language()).collect();
    args.dialect.must_suit(&languages)?;
    let mut input = SharedInput::new(input_file(&args.input), field.input, &limits)?;
    let mut supply = |io: &mut Io| input.supply(io).map_err(as_fault);
    let mut comparison = Comparison::run(field.contenders, &limits, &clock::now, &mut supply);
    comparison.left_out = field.left_out.len();
    console::print_verdict(&match args.format {
        Format::Text => text::render(&comparison, console::width()),
        Format::Markdown => markdown::render(&comparison),
        Format::Json => json::render(&comparison),
        Format::Html => html::render(&comparison),
    })?;
    Ok(worst.max(Status::success_if(comparison.holds())))
}

impl Args {
    fn find(&self, limits: &Limits) -> Result<Field> {
        let task = match self.paths.as_slice() {
            [only] => Task::named(&only.to_string_lossy()),
            _ => Err(String::new()),
        };
        let found = search::find(&self.paths, 1);
        // A file or folder wins over a task of the same name, if it has programs to offer.
        let is_offered = found.iter().any(|found| found.path.exists() || found.program().is_err());
        let first = name_of(&self.paths[0]);
        match (task, found.as_slice()) {
            (Ok(task), _) if !is_offered => self.task(task),
            (Err(hint), [only]) if !is_offered && only.path.extension().is_none() => {
                Err(anyhow!("there is no file, folder or task {first}; {hint}"))
            }
            (_, []) => bail!("there are no programs in {first}"),
            _ => self.files(&found, limits),
        }
    }

    fn task(&self, task: Task) -> Result<Field> {
        let contenders = task.contenders(&self.dialect.options())?;
        if contenders.is_empty() {
            bail!("this task has no program in that language");
        }
        Ok(Field { contenders, input: task.input().map(Into::into), left_out: Vec::new() })
    }

    fn files(&self, found: &[Found], limits: &Limits) -> Result<Field> {
        let mut contenders = Vec::new();
        let mut left_out = Vec::new();
        for found in found {
            match found.program().and_then(|path| self.open(path, limits)) {
                Ok(contender) => contenders.push(contender),
                Err(error) if self.paths.contains(&found.path) => return Err(error),
                Err(error) => left_out.push(report(&error)),
            }
        }
        let mut beside = found.iter().map(|found| found.path.with_extension("in"));
        let input = beside.find(|file| is_file_or_broken_link(file));
        let input = input.map(|file| whole_file(&file, limits)).transpose()?;
        Ok(Field { contenders, input, left_out })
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
