//! `esorun examples`, and the gallery behind it.

use anyhow::{Context, Result, anyhow, bail};
use esorun_common::engine::{quoted, suggest};
use include_dir::{Dir, File, include_dir};

use crate::Status;
use crate::language::{self, LANGUAGES, Language};
use crate::show::layout;
use crate::show::message::STRONG;
use crate::system::console;

static GALLERY: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/examples");

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The task whose programs to print
    task: Option<String>,
    /// Only this language
    #[arg(short, long, value_name = "NAME", value_parser = language::Name)]
    lang: Option<&'static Language>,
}

/// A folder of the gallery. Its `about.txt` has a summary, then `language: reason` for each gap.
#[derive(Clone, Copy, Debug)]
pub struct Task(&'static Dir<'static>);

impl Task {
    fn all() -> impl Iterator<Item = Self> {
        GALLERY.dirs().map(Self)
    }

    /// The task called `name`. The error is a hint.
    pub fn named(name: &str) -> Result<Self, String> {
        Self::all().find(|task| task.name() == name).ok_or_else(|| {
            suggest(name, Self::all().map(Self::name))
                .unwrap_or("`esorun examples` lists the tasks".into())
        })
    }

    fn name(self) -> &'static str {
        self.0.path().to_str().unwrap_or_default()
    }

    fn about(self) -> std::str::Lines<'static> {
        let file = GALLERY.get_file(self.0.path().join("about.txt"));
        file.and_then(File::contents_utf8).unwrap_or_default().lines()
    }

    fn gap(self, language: &Language) -> Option<&'static str> {
        self.about().find_map(|line| line.strip_prefix(language.name)?.strip_prefix(": "))
    }

    pub fn program(self, language: &Language) -> Option<&'static File<'static>> {
        self.0.files().find(|file| Language::of(file.path()) == Some(language))
    }

    /// The input that the task comes with.
    pub fn input(self) -> Option<&'static [u8]> {
        GALLERY.get_file(self.0.path().join(format!("{}.in", self.name()))).map(File::contents)
    }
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
    match (task.program(language), task.gap(language)) {
        (Some(file), _) => console::write(file.contents()).map(|()| Status::Success),
        (None, Some(reason)) => bail!("there is no {name} in {}: {reason}", language.title),
        (None, None) => bail!("there is no {name} in {}", language.title),
    }
}

fn sources(task: Task) -> Result<String> {
    let mut parts = Vec::new();
    for language in &LANGUAGES {
        let title = format!("{STRONG}── {}{STRONG:#}", language.title);
        if let Some(file) = task.program(language) {
            let text = file.contents_utf8().context("an example is not UTF-8")?;
            parts.push(format!("{title}: {}\n{}\n", file.path().display(), text.trim_end()));
        } else if let Some(reason) = task.gap(language) {
            parts.push(format!("{title}: none; {reason}\n"));
        }
    }
    Ok(parts.join("\n"))
}

fn list(only: Option<&Language>) -> String {
    let languages =
        || LANGUAGES.iter().filter(|&language| only.is_none_or(|only| only == language));
    let mut rows = Vec::new();
    for task in Task::all() {
        let cell = |language| match (task.program(language), task.gap(language)) {
            (Some(_), _) => language.name.into(),
            (None, reason) => reason.map(|reason| format!("({reason})")).unwrap_or_default(),
        };
        let cells: Vec<String> = languages().map(cell).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            let summary = task.about().next().unwrap_or_default().into();
            rows.push([task.name().into()].into_iter().chain(cells).chain([summary]).collect());
        }
    }
    layout::table(&rows)
        + "\nIn brackets: why a language cannot do the task.\n\
           `esorun examples TASK --lang NAME` prints a program, and `esorun compare TASK` runs them all.\n"
}
