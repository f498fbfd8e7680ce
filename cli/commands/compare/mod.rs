//! `esorun compare`.
//!
//! [`select`] decides whether the paths are one set of programs or a table of tasks. The toolkit runs
//! and judges either, and each format has a module that shows both.

mod args;
mod html;
mod input;
mod json;
mod markdown;
mod select;
mod text;

use anyhow::{Result, bail};
use esorun_toolkit::internal::compare::{Measure, ProgramSet, Request};
use esorun_toolkit::internal::judge::Skip;
use esorun_toolkit::internal::task_table::{SuiteTask, TaskRow, TaskTable};
use esorun_toolkit::internal::text::{cut, visible};

pub use self::args::Args;
use self::args::Format;
use self::select::Selection;
use crate::options::{check_apply_to, input_file};
use crate::system::status::{Status, as_error, as_fault, report};
use crate::system::{clock, console, program, progress, suspend};

/// Columns for the name of the task that the progress bar is at.
const NAME_IN_PROGRESS: usize = 24;

pub fn main(args: &Args) -> Result<Status> {
    suspend::pause_everything_on_ctrl_z()?;
    let given = &args.program.arguments;
    let selection = Selection::find(&args.paths, given.language(), args.by_task)?;
    let has_piped_program = args.paths.iter().any(|path| path == "-");
    let piped_program =
        has_piped_program.then(|| program::piped_source(given.limits().source_bytes()));
    let piped_program = piped_program.transpose()?;
    let request =
        Request { given, case: args.case.as_deref(), piped_program: piped_program.as_ref() };
    match selection.is_by_task {
        true => compare_tasks(&selection, request, args),
        false => compare_programs(&selection, request, args),
    }
}

fn compare_programs(selection: &Selection, request: Request<'_>, args: &Args) -> Result<Status> {
    let members = selection.members(request.given.language())?;
    request.check_case(members.iter().copied()).map_err(as_error)?;
    let set = ProgramSet::open(&members, request).map_err(as_error)?;
    let statuses = set.unreadable.iter().map(|file| report(&as_error(file.cause.clone())));
    let worst = statuses.fold(Status::Success, Status::max);
    let of_case = set.input_of_case().map_err(as_error)?;
    check_options(std::slice::from_ref(&set), request)?;
    if set.programs.is_empty() {
        for module in &set.modules {
            console::say(&format!("{}: skipped: {}", visible(module), Skip::Module));
        }
        return Ok(worst.max(Status::Failure));
    }

    let limits = request.given.limits().for_batch();
    let path = input_file(&args.input);
    let file =
        path.filter(|&path| path != "-").map(|path| input::file(path, &limits)).transpose()?;
    // Asking for a case asks for its input too, so a pipe then counts only after `--input -`.
    let may_be_piped = file.is_none() && (path.is_some() || args.case.is_none());
    let input = || match may_be_piped {
        true => Ok(input::piped(&limits).map_err(as_fault)?.unwrap_or(of_case)),
        false => Ok(file.unwrap_or(of_case)),
    };
    let measures = args.measures(&Measure::OF_A_COMPARISON);
    let comparison = set.compare(input, args.sampling(&measures), &clock::now);

    console::print_verdict(&match args.format {
        Format::Text => text::comparison(&comparison, &measures, console::width()),
        Format::Markdown => markdown::comparison(&comparison, &measures),
        Format::Json => json::comparison(&comparison),
        Format::Html => html::comparison(&comparison, &measures),
    })?;
    Ok(worst.max(Status::success_if(comparison.holds())))
}

fn compare_tasks(selection: &Selection, request: Request<'_>, args: &Args) -> Result<Status> {
    let only = request.given.language();
    let tasks = SuiteTask::all_in(&selection.suites, only);
    if tasks.is_empty() {
        bail!("none of these tasks has a program in that language");
    }
    request.check_case(tasks.iter().flat_map(|task| task.members.clone())).map_err(as_error)?;
    let sets = tasks.iter().map(|task| ProgramSet::open(&task.members, request).map_err(as_error));
    let sets = sets.collect::<Result<Vec<_>>>()?;
    check_options(&sets, request)?;

    // Each task has an input of its own, so a pipe counts only after `--input -`.
    let limits = request.given.limits().for_batch();
    let given_input = match input_file(&args.input) {
        Some(path) if path == "-" => input::piped(&limits)?,
        Some(path) => Some(input::file(path, &limits)?),
        None => None,
    };
    let measures = args.measures(&Measure::OF_A_TABLE);
    let sampling = args.sampling(&measures);
    let bar = progress::bar(tasks.len())?;
    let mut rows = Vec::new();
    for (task, set) in tasks.into_iter().zip(sets) {
        bar.set_message(format!(" {}", cut(&visible(&task.name), NAME_IN_PROGRESS)));
        rows.push(TaskRow::run(task, set, given_input.as_ref(), sampling, &clock::now));
        bar.inc(1);
    }
    bar.finish_and_clear();

    let table = TaskTable::new(rows, &measures, only);
    console::print_verdict(&match args.format {
        Format::Text => text::table(&table, console::width()),
        Format::Markdown => markdown::table(&table),
        Format::Json => json::table(&table),
        Format::Html => html::table(&table),
    })?;
    Ok(Status::success_if(table.holds()))
}

/// Fails if an option applies to none of the programs.
fn check_options(sets: &[ProgramSet<'_>], request: Request<'_>) -> Result<()> {
    let programs = sets.iter().flat_map(|set| &set.programs);
    let languages: Vec<_> = programs.map(|named| named.program.language()).collect();
    check_apply_to(request.given, &languages)
}
