//! `esorun repl`.

mod lines;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Event, Io, Machine, Source};

use self::lines::{Line, Lines};
use crate::Status;
use crate::commands::{langs, run};
use crate::driver::{Host, drive};
use crate::options::dialect::Dialect;
use crate::options::limits::Limits;
use crate::show::message;
use crate::system::console::{self, Console, Input};
use crate::system::program::{self, Program};

const HELP: &str = "\
A line runs when it is complete, and `=>` shows the stack after it.
An error, a limit or Ctrl-C undoes the line. Tab completes known words.

#!help   show this, and the language's operators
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
    pub input: Option<PathBuf>,
    #[command(flatten)]
    pub dialect: Dialect,
    #[command(flatten)]
    pub limits: Limits,
}

struct Repl<'a> {
    args: &'a Args,
    lines: Lines,
    console: Console,
    input: Option<Input>,
    /// Input that an earlier line was given and did not read.
    unread: Vec<u8>,
    interrupted: Arc<AtomicBool>,
}

pub fn main(args: &Args) -> Result<Status> {
    let input = args.input.as_deref().map(|path| Input::open(Some(path))).transpose()?;
    let (lines, interrupted) = (Lines::new(args.limits.source())?, Arc::default());
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupted))
        .context("cannot catch Ctrl-C")?;
    let mut repl =
        Repl { args, lines, console: Console::default(), input, unread: Vec::new(), interrupted };
    let (mut program, mut machine) = repl.start()?;
    if repl.lines.is_interactive() {
        console::say(&format!("{}. Type #!help for help; Ctrl-D leaves.", program.language.title));
    }
    let (mut pending, mut number) = (String::new(), 0);
    while !machine.has_exited() {
        let name = program.language.name;
        let prompt = if pending.is_empty() {
            format!("{name}> ")
        } else {
            format!("{:>1$}> ", "...", name.len())
        };
        match repl.lines.code(&prompt, &*machine)? {
            Line::Interrupted => pending.clear(),
            Line::End if pending.is_empty() => break,
            Line::Text(line) if pending.is_empty() && line.trim_end() == "#!quit" => break,
            Line::Text(line) if pending.is_empty() && line.trim_end() == "#!help" => {
                console::print(&format!("{}\n{HELP}\n", langs::operators(program.language)))?;
            }
            Line::Text(line) if pending.is_empty() && line.trim_end() == "#!reset" => {
                match repl.start() {
                    Ok(fresh) => (program, machine) = fresh,
                    Err(error) => drop(crate::report(&error)),
                }
            }
            Line::Text(line) if pending.is_empty() && line.is_empty() => {}
            line => {
                if let Line::Text(line) = &line {
                    pending += &format!("{line}\n");
                }
                let source =
                    Source::new(format!("<entry {}>", number + 1), pending.trim_end_matches('\n'));
                let is_huge = pending.len() > args.limits.source();
                if line == Line::End
                    || is_huge
                    || (program.language.is_complete)(&source, &program.dialect)
                {
                    (pending, number) = (String::new(), number + 1);
                    repl.enter(&mut machine, source)?;
                }
            }
        }
    }
    Ok(Status::Success)
}

impl Repl<'_> {
    /// A new machine that has run the file, if there is one.
    fn start(&mut self) -> Result<(Program, Box<dyn Machine>)> {
        let Args { file, dialect, limits, .. } = self.args;
        let file = file
            .as_deref()
            .map(|path| Program::open(path, dialect, limits.source()))
            .transpose()?;
        let Some(language) = file.as_ref().map(|file| file.language).or(dialect.lang) else {
            bail!("the REPL needs a language; name it with --lang");
        };
        dialect.must_suit(&[language])?;
        let dialect = file.as_ref().map_or(dialect, |file| &file.dialect).clone();
        let dialect = Dialect { typed: true, imdb: true, ..dialect };
        let program = Program { source: Source::new("<start>", ""), language, dialect };
        let mut machine = program.clone().load(limits, program::fresh_seed())?;
        self.unread.clear();
        if let Some(file) = file {
            self.enter(&mut machine, file.source)?;
        }
        Ok((program, machine))
    }

    /// Runs `source` on a copy of `machine`, which takes its place only if all goes well.
    fn enter(&mut self, machine: &mut Box<dyn Machine>, source: Source) -> Result<()> {
        let (mut copy, limits) = (machine.fork(), &self.args.limits);
        let mut io = limits.io();
        io.give(&self.unread);
        self.interrupted.store(false, Relaxed);
        let fed = copy.feed(source).map_err(Into::into);
        match fed.and_then(|()| drive(&mut *copy, &mut io, limits, Instant::now(), self)) {
            Ok(()) => *machine = copy,
            Err(error) => self.console.say(&message::render(&*error.downcast::<Fault>()?)),
        }
        self.unread = io.unread().into();
        self.console.say(&run::stack_line(&**machine, STACK_WIDTH));
        Ok(())
    }
}

fn interruption(machine: &dyn Machine) -> anyhow::Error {
    Diagnostic::error("interrupted").within(machine).into()
}

impl Host for Repl<'_> {
    fn show(&mut self, event: Event<'_>) -> Result<()> {
        self.console.show(event)
    }

    fn supply(&mut self, machine: &dyn Machine, io: &mut Io) -> Result<()> {
        if let Some(input) = &mut self.input {
            return input.supply(io);
        }
        self.console.end_line();
        match self.lines.read("input> ")? {
            Line::Text(line) => io.give(format!("{line}\n").as_bytes()),
            Line::End => io.close(),
            Line::Interrupted => return Err(interruption(machine)),
        }
        Ok(())
    }

    fn visit(&mut self, machine: &dyn Machine) -> Result<u64> {
        if self.interrupted.load(Relaxed) { Err(interruption(machine)) } else { Ok(u64::MAX) }
    }
}
