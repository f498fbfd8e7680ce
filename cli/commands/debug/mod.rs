//! `esorun debug`.

mod debugger;
mod keys;
mod layout;
mod loader;
mod offset_map;
mod pane;
mod screen;
mod source_pane;
mod terminal;
mod typing;

use std::io::{self, IsTerminal, stdout};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use crossterm::event::Event;
use esorun_toolkit::internal::debug::Session;

use self::debugger::Debugger;
use self::loader::Loader;
use self::terminal::Terminal;
use crate::options::{EvalArgs, ProgramArgs, check_apply_to, input_file, options_on_disk};
use crate::system::status::Status;

/// How long the debugger sleeps before it looks at the shell's job control.
const IDLE: Duration = Duration::from_millis(100);
/// Keys of input that come closer together than this were pasted.
const PASTE_GAP: Duration = Duration::from_millis(10);

// Two options are accepted as in a run, but have no effect.
#[derive(Debug, clap::Args)]
#[command(mut_arg("timeout", |option| option.hide(true)))]
#[command(mut_arg("no-jit", |option| option.hide(true)))]
pub struct Args {
    /// The program
    #[arg(required_unless_present = "eval")]
    file: Option<PathBuf>,
    #[command(flatten)]
    eval: EvalArgs,
    /// The program's input, instead of what you type
    #[arg(long, value_name = "FILE")]
    input: Vec<PathBuf>,
    #[command(flatten)]
    program: ProgramArgs,
}

pub fn main(args: &Args) -> Result<Status> {
    let limits = args.program.arguments.limits();
    let options = options_on_disk(&args.program.arguments);
    let program = args.eval.open(args.file.as_deref(), options.clone(), limits.source_bytes())?;
    check_apply_to(&args.program.arguments, &[program.language()])?;
    let mut loader = Loader::new(program, options, limits);
    // A program that does not load is reported first, and before any wait for input.
    let mut timeline = loader.start()?;
    if !stdout().is_terminal() {
        bail!("the debugger needs a terminal; without one, use --trace");
    }
    loader.read_input(input_file(&args.input))?;
    loader.give_input(&mut timeline);

    let mut debugger = Debugger::new(loader, Session::new(timeline));
    let result = Terminal::open().and_then(|mut terminal| interact(&mut debugger, &mut terminal));
    result.context("cannot use the terminal").map(|()| Status::Success)
}

/// Works, draws and takes keys, until the user leaves.
fn interact(debugger: &mut Debugger, terminal: &mut Terminal) -> io::Result<()> {
    let mut stale = true;
    while !debugger.leaving {
        stale |= terminal.follow_job(std::mem::take(&mut debugger.suspending))?;
        stale |= debugger.work();
        // If a key is already waiting, it is handled before the screen is drawn, since it would
        // change the picture anyway.
        let mut event = terminal.event(Duration::ZERO)?;
        if event.is_none() {
            if std::mem::take(&mut stale) {
                terminal.draw(|frame| screen::draw(frame, debugger))?;
            }
            event = terminal.event(key_timeout(debugger))?;
        }
        if let Some(event) = event {
            stale = true;
            if debugger.is_asking() {
                debugger.take_input(burst(event, terminal)?);
            } else {
                debugger.handle(event);
            }
        }
    }
    Ok(())
}

/// How long to wait for a key before there is more to do.
fn key_timeout(debugger: &Debugger) -> Duration {
    match (debugger.session.goal, debugger.playing) {
        _ if debugger.is_asking() => IDLE,
        (Some(_), _) => Duration::ZERO,
        (None, Some(due)) => due.saturating_duration_since(Instant::now()).min(IDLE),
        (None, None) => IDLE,
    }
}

/// `first`, and the events that come right after it.
fn burst(first: Event, terminal: &Terminal) -> io::Result<Vec<Event>> {
    let mut events = vec![first];
    while let Some(event) = terminal.event(PASTE_GAP)? {
        events.push(event);
    }
    Ok(events)
}
