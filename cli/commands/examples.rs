//! `esorun examples`.

use anyhow::{Context, Result, anyhow, bail};
use esorun_toolkit::Language;
use esorun_toolkit::internal::gallery::Task;
use esorun_toolkit::internal::text::quoted;

use crate::options::LanguageName;
use crate::show::layout;
use crate::show::style::STRONG;
use crate::system::console;
use crate::system::status::Status;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The task whose programs to print
    task: Option<String>,
    /// Only this language
    #[arg(short, long, value_name = "NAME", value_parser = LanguageName)]
    lang: Option<&'static Language>,
}

pub fn main(args: &Args) -> Result<Status> {
    let Some(name) = &args.task else {
        return console::print(&list(args.lang)).map(|()| Status::Success);
    };
    let task =
        Task::named(name).map_err(|hint| anyhow!("there is no task {}; {hint}", quoted(name)))?;
    let Some(language) = args.lang else {
        return console::print(&sources(task)?).map(|()| Status::Success);
    };
    match (task.program(language), task.about().gap(language)) {
        (Some(file), _) => console::write(file.contents).map(|()| Status::Success),
        (None, Some(reason)) => bail!("there is no {name} in {}: {reason}", language.title()),
        (None, None) => bail!("there is no {name} in {}", language.title()),
    }
}

fn sources(task: Task) -> Result<String> {
    let mut parts = Vec::new();
    for language in Language::all() {
        let title = format!("{STRONG}── {}{STRONG:#}", language.title());
        if let Some(file) = task.program(language) {
            let text = str::from_utf8(file.contents).context("an example is not UTF-8")?;
            parts.push(format!("{title}: {}/{}\n{}\n", file.task, file.name, text.trim_end()));
        } else if let Some(reason) = task.about().gap(language) {
            parts.push(format!("{title}: none; {reason}\n"));
        }
    }
    Ok(parts.join("\n"))
}

fn list(only: Option<&Language>) -> String {
    let languages =
        || Language::all().iter().filter(|&language| only.is_none_or(|only| only == language));
    let mut rows = Vec::new();
    for task in Task::all() {
        let cell = |language| match (task.program(language), task.about().gap(language)) {
            (Some(_), _) => language.name().into(),
            (None, reason) => reason.map(|reason| format!("({reason})")).unwrap_or_default(),
        };
        let cells: Vec<String> = languages().map(cell).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            let summary = task.about().summary().into();
            rows.push([task.name().into()].into_iter().chain(cells).chain([summary]).collect());
        }
    }
    layout::table(&rows)
        + "\nIn brackets: why a language cannot do the task.\n\
           `esorun examples TASK --lang NAME` prints a program, and `esorun compare TASK` runs them all.\n"
}
