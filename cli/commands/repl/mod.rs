//! `esorun repl`.

mod completion;
mod history;
mod lines;

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use esorun_toolkit::internal::message::{Fault, stack_line};
use esorun_toolkit::internal::repl::{Entries, Repl, Request};
use esorun_toolkit::internal::run::Host;
use esorun_toolkit::{Diagnostic, Event, Io, Language, Machine, Source};

use self::completion::LineHelper;
use self::lines::{Line, Lines};
use crate::options::{ProgramArgs, check_apply_to, input_file, options_on_disk};
use crate::show::diagnostic::render;
use crate::show::operators;
use crate::system::console::{self, Console};
use crate::system::input::Input;
use crate::system::interrupt::Interrupt;
use crate::system::status::{Status, report};
use crate::system::{clock, program};

const HELP: &str = "\
A line runs when it is complete, and `=>` shows the stack after it.
An error, a limit or Ctrl-C undoes the line, apart from its input and output.
Tab completes known words.

#!help   show this, the operators and the libraries' commands
#!reset  forget all definitions and values, and load the file again
#!quit   leave; so does Ctrl-D

A command is a whole line. With a space before it, the same text is program text.";

/// Characters shown of the stack.
const STACK_WIDTH: usize = 1000;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// A program to run first
    pub file: Option<PathBuf>,
    /// The input for what you run, instead of the next lines
    #[arg(long, value_name = "FILE")]
    pub input: Vec<PathBuf>,
    #[command(flatten)]
    pub program: ProgramArgs,
}

/// The streams of a REPL, which its prompts and its programs share.
struct Streams {
    lines: Lines,
    console: Console,
    /// The programs' input, unless that is the next lines.
    input: Option<Input>,
    interrupt: Interrupt,
}

pub fn main(args: &Args) -> Result<Status> {
    let mut streams = Streams::open(args)?;
    let mut repl = start(args, &mut streams)?;
    if streams.lines.is_interactive() {
        console::say(&format!("{}. Type #!help for help; Ctrl-D leaves.", repl.language().title()));
    }
    streams.lines.load_history(repl.language());
    let mut entries = Entries::default();
    while !repl.machine().has_exited() {
        let prompt = prompt(repl.language(), &entries);
        let request = match streams.lines.read_code(&prompt, || LineHelper::new(&repl, &entries))? {
            Line::Text(line) => entries.add(&line, &repl),
            Line::End => entries.end(),
            Line::Interrupted => {
                entries.abandon();
                Request::Nothing
            }
        };
        match request {
            Request::Nothing => {}
            Request::Run(source) => streams.enter(&mut repl, source)?,
            Request::Help => {
                console::print(&format!("{}\n{HELP}\n", operators::table(repl.language())))?;
            }
            Request::Reset => match start(args, &mut streams) {
                Ok(fresh) => repl = fresh,
                Err(error) => drop(report(&error)),
            },
            Request::Quit => break,
        }
    }
    Ok(Status::Success)
}

fn prompt(language: &Language, entries: &Entries) -> String {
    let label = if entries.is_open() { "..." } else { language.name() };
    format!("{label:>width$}> ", width = language.name().len())
}

/// A new REPL that has run the file, if there is one.
fn start(args: &Args, streams: &mut Streams) -> Result<Repl> {
    let given = options_on_disk(&args.program.arguments);
    let limits = args.program.arguments.limits();
    let open = |path| program::open(path, &given, limits.source_bytes());
    let file = args.file.as_deref().map(open).transpose()?;
    let (language, options) = match (&file, given.language) {
        (Some(file), _) => (file.language(), file.options()),
        (None, Some(language)) => (language, &given),
        (None, None) => bail!("the REPL needs a language; name it with --lang"),
    };
    check_apply_to(&args.program.arguments, &[language])?;
    let seed = options.seed.unwrap_or_else(program::fresh_seed);
    let mut repl = Repl::new(language, &options.dialect, seed, &limits)?;
    if let Some(file) = &file {
        file.warnings().iter().for_each(|warning| console::say(&render(warning)));
        streams.enter(&mut repl, file.source().clone())?;
    }
    Ok(repl)
}

impl Streams {
    fn open(args: &Args) -> Result<Self> {
        let input = input_file(&args.input).map(|path| Input::open(Some(path))).transpose()?;
        let interrupt = Interrupt::catch().context("cannot catch Ctrl-C")?;
        let lines = Lines::new(args.program.arguments.limits().source_bytes(), interrupt.clone());
        let lines = lines.context("cannot use the terminal")?;
        Ok(Self { lines, console: Console::default(), input, interrupt })
    }

    /// Runs an entry, and shows the stack after it. Only a failure of the streams is an error.
    fn enter(&mut self, repl: &mut Repl, source: Source) -> Result<()> {
        // A Ctrl-C from before the entry is not meant for it.
        self.interrupt.take();
        if let Err(error) = repl.run(source, &clock::now, self) {
            let fault = error.downcast::<Fault>()?;
            self.console.say(&render(&fault));
        }
        self.console.say(&stack_line(repl.machine(), STACK_WIDTH));
        Ok(())
    }
}

fn interruption(machine: &dyn Machine) -> anyhow::Error {
    Diagnostic::error("interrupted").within(machine).into()
}

impl Host for Streams {
    type Error = anyhow::Error;

    fn show(&mut self, event: Event<'_>) -> Result<()> {
        self.console.show(event)
    }

    fn supply(&mut self, machine: &dyn Machine, io: &mut Io) -> Result<()> {
        if let Some(input) = &mut self.input {
            return self.interrupt.fatal_during(|| input.supply(io));
        }
        self.console.end_line();
        match self.lines.read_input("input> ")? {
            Line::Text(line) => io.give(format!("{line}\n").as_bytes()),
            Line::End => io.close(),
            Line::Interrupted => return Err(interruption(machine)),
        }
        Ok(())
    }

    fn visit(&mut self, machine: &dyn Machine) -> Result<u64> {
        if self.interrupt.take() {
            self.lines.forget_paste();
            return Err(interruption(machine));
        }
        Ok(u64::MAX)
    }
}
