//! `esorun compare`.

mod html;
mod input;
mod json;
mod markdown;
mod select;
mod text;

use std::path::PathBuf;

use anyhow::Result;
use esorun_toolkit::Io;
use esorun_toolkit::internal::{Comparison, Sampling};

use self::input::SharedInput;
use self::select::Selection;
use crate::options::{DialectArgs, LimitArgs, input_file};
use crate::system::status::{Status, as_fault};
use crate::system::{clock, console, suspend};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, folders of them, or tasks from `esorun examples`
    #[arg(required = true, value_name = "FILE|DIR|TASK")]
    paths: Vec<PathBuf>,
    /// The input [default: standard input, or else NAME.in beside the programs]
    #[arg(long, value_name = "FILE")]
    input: Vec<PathBuf>,
    /// Time each program this often, after one run to warm up [default: what fits half a second]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    runs: Option<u16>,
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

pub fn main(args: &Args) -> Result<Status> {
    suspend::pause_everything_on_ctrl_z()?;
    let limits = args.limits.limits().for_batch();
    let selection = Selection::find(&args.paths, &args.dialect, &limits)?;
    let worst = selection.left_out.iter().copied().fold(Status::Success, Status::max);
    if selection.programs.is_empty() {
        return Ok(worst);
    }
    let languages: Vec<_> =
        selection.programs.iter().map(|named| named.program.language()).collect();
    args.dialect.check_applies_to(&languages)?;
    let mut input = SharedInput::new(input_file(&args.input), selection.input, &limits)?;
    let mut supply = |io: &mut Io| input.supply(io).map_err(as_fault);
    let sampling = Sampling { runs: args.runs.map(Into::into), ..Sampling::default() };
    let mut comparison =
        Comparison::run(selection.programs, sampling, &limits, &clock::now, &mut supply);
    comparison.left_out = selection.left_out.len();
    console::print_verdict(&match args.format {
        Format::Text => text::render(&comparison, console::width()),
        Format::Markdown => markdown::render(&comparison),
        Format::Json => json::render(&comparison),
        Format::Html => html::render(&comparison),
    })?;
    Ok(worst.max(Status::success_if(comparison.holds())))
}
