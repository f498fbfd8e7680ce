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
use esorun_toolkit::internal::suite::Skip;
use esorun_toolkit::internal::{Comparison, Sampling, visible};

use self::input::SharedInput;
use self::select::{ProgramSet, Selection};
use crate::options::{ProgramArgs, check_apply_to, input_file};
use crate::system::status::{Status, as_fault};
use crate::system::{clock, console, suspend};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Programs, folders of them, `gallery`, or tasks from `esorun examples`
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
    program: ProgramArgs,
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
    let given = &args.program.arguments;
    let Selection { sets, is_by_task, worst } = Selection::find(&args.paths, given)?;
    let programs = sets.iter().flat_map(|set| &set.programs);
    check_apply_to(given, &programs.map(|named| named.program.language()).collect::<Vec<_>>())?;

    let (sets, empty): (Vec<_>, Vec<_>) =
        sets.into_iter().partition(|set| !set.programs.is_empty());
    for module in empty.iter().flat_map(|set| &set.modules) {
        console::say(&format!("{}: skipped: {}", visible(module), Skip::Module));
    }
    if sets.is_empty() {
        return Ok(worst.max(Status::Failure));
    }
    let limits = given.limits().for_batch();
    let mut input = SharedInput::new(input_file(&args.input), &limits)?;
    let sampling = Sampling { runs: args.runs.map(Into::into), ..Sampling::default() };
    let compare = |set: ProgramSet| {
        let mut supply = |io: &mut Io| input.supply(io, &set.input).map_err(as_fault);
        let comparison = Comparison::run(set.programs, sampling, &clock::now, &mut supply);
        (set.task, Comparison { left_out: set.left_out, modules: set.modules, ..comparison })
    };
    let tasks: Vec<_> = sets.into_iter().map(compare).collect();

    let (_, only) = &tasks[0];
    console::print_verdict(&match (args.format, is_by_task) {
        (Format::Text, false) => text::render(only, console::width()),
        (Format::Text, true) => text::render_tasks(&tasks, console::width()),
        (Format::Markdown, false) => markdown::render(only),
        (Format::Markdown, true) => markdown::render_tasks(&tasks),
        (Format::Json, false) => json::render(only),
        (Format::Json, true) => json::render_tasks(&tasks),
        (Format::Html, false) => html::render(only),
        (Format::Html, true) => html::render_tasks(&tasks),
    })?;
    Ok(worst.max(Status::success_if(tasks.iter().all(|(_, comparison)| comparison.holds()))))
}
