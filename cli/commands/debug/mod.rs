//! `esorun debug`.

mod debugger;
mod keys;
mod listing;
mod screen;

use std::io::{IsTerminal, stdin, stdout};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use esorun_toolkit::internal::{Session, Timeline};
use ratatui::DefaultTerminal;
use ratatui::crossterm::event::{self, Event, KeyEventKind};
use signal_hook::consts::TERM_SIGNALS;

use self::debugger::Debugger;
use crate::options::{DialectArgs, LimitArgs};
use crate::system::input::{whole_file, whole_stdin};
use crate::system::program;
use crate::system::status::Status;

/// How long the debugger sleeps before it looks for a signal.
const IDLE: Duration = Duration::from_millis(100);

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The program
    file: PathBuf,
    /// The program's input, instead of what you type
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    dialect: DialectArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn main(args: &Args) -> Result<Status> {
    let limits = args.limits.limits();
    let program = program::open(&args.file, &args.dialect.options(), limits.source_bytes())?;
    args.dialect.must_suit(&[program.language()])?;
    let seed = program.seed().unwrap_or_else(program::fresh_seed);
    let mut timeline = Timeline::start(program.with_seed(seed), &limits)?;
    if !stdout().is_terminal() {
        bail!("the debugger needs a terminal; without one, use --trace");
    }
    let input = match &args.input {
        Some(path) => Some(whole_file(path, &limits)?),
        None if stdin().is_terminal() => None,
        None => Some(whole_stdin(&limits)?),
    };
    if let Some(bytes) = &input {
        timeline.give(bytes, true);
    }

    let mut debugger = Debugger::new(Session::new(timeline), input.is_none());
    let killed = Arc::<AtomicBool>::default();
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, Arc::clone(&killed)).context("cannot catch signals")?;
    }
    let result = ratatui::try_init()
        .and_then(|mut terminal| interact(&mut debugger, &mut terminal, &killed));
    ratatui::try_restore().and(result).context("cannot use the terminal").map(|()| Status::Success)
}

/// Works, draws and takes keys, until the user leaves or a signal comes.
fn interact(
    debugger: &mut Debugger,
    terminal: &mut DefaultTerminal,
    killed: &AtomicBool,
) -> std::io::Result<()> {
    let mut stale = true;
    while !debugger.leaving && !killed.load(Relaxed) {
        stale |= debugger.work();
        // Keys that are already waiting come before a picture that they would change.
        if stale && !event::poll(Duration::ZERO)? {
            terminal.draw(|frame| screen::draw(frame, debugger))?;
            stale = false;
        }
        let wait = match (debugger.session.goal, debugger.playing) {
            _ if debugger.is_asking() => IDLE,
            (Some(_), _) => Duration::ZERO,
            (None, Some(due)) => due.saturating_duration_since(Instant::now()).min(IDLE),
            (None, None) => IDLE,
        };
        if event::poll(wait)? {
            stale = true;
            if let Event::Key(key) = event::read()?
                && key.kind != KeyEventKind::Release
            {
                debugger.press(key);
            }
        }
    }
    Ok(())
}
