//! `esorun debug`.

mod keys;
mod listing;
mod screen;
mod session;
mod timeline;

use std::io::{IsTerminal, stdin, stdout};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use ratatui::DefaultTerminal;
use ratatui::crossterm::event::{self, Event, KeyEventKind};
use signal_hook::consts::TERM_SIGNALS;

use self::listing::Listing;
use self::session::Session;
use self::timeline::{State, Timeline};
use crate::Status;
use crate::options::dialect::Dialect;
use crate::options::limits::Limits;
use crate::system::program::{self, Program};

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
    dialect: Dialect,
    #[command(flatten)]
    limits: Limits,
}

struct Debugger {
    session: Session,
    listing: Listing,
    /// While playing, when the next step is due.
    playing: Option<Instant>,
    /// Steps played in a second.
    speed: u32,
    /// Whether input is typed, and what has been typed of the next line.
    asks: bool,
    typed: String,
    /// Lines skipped in the pane of variables.
    scroll: usize,
    helping: bool,
    leaving: bool,
}

pub fn main(args: &Args) -> Result<Status> {
    // Replays start from copies, which have no native code, and are too short to earn any.
    let limits = Limits { no_jit: true, ..args.limits.clone() };
    let program = Program::open(&args.file, &args.dialect, limits.source())?;
    args.dialect.must_suit(&[program.language])?;
    let mut timeline =
        Timeline::new(program.load(&limits, program::fresh_seed())?, limits.io(), limits.max_steps);
    if !stdout().is_terminal() {
        bail!("the debugger needs a terminal; without one, use --trace");
    }
    let input = match &args.input {
        Some(path) => Some(limits.whole_input(|most| program::read_file(path, most))?),
        None if stdin().is_terminal() => None,
        None => Some(limits.whole_input(program::read_stdin)?),
    };
    if let Some(bytes) = &input {
        timeline.give(bytes, true);
    }

    let session = Session::new(timeline);
    let (listing, asks, typed) = (Listing::new(session.machine()), input.is_none(), String::new());
    let mut debugger = Debugger {
        session,
        listing,
        playing: None,
        speed: 8,
        asks,
        typed,
        scroll: 0,
        helping: false,
        leaving: false,
    };
    let killed = Arc::<AtomicBool>::default();
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, Arc::clone(&killed)).context("cannot catch signals")?;
    }
    let result = ratatui::try_init().and_then(|mut terminal| debugger.run(&mut terminal, &killed));
    ratatui::try_restore().and(result).context("cannot use the terminal").map(|()| Status::Success)
}

impl Debugger {
    fn is_asking(&self) -> bool {
        self.session.now().state == State::Waiting && self.session.goal.is_some()
    }

    fn run(&mut self, terminal: &mut DefaultTerminal, killed: &AtomicBool) -> std::io::Result<()> {
        let mut stale = true;
        while !self.leaving && !killed.load(Relaxed) {
            stale |= self.work();
            // Keys that are already waiting come before a picture that they would change.
            if stale && !event::poll(Duration::ZERO)? {
                terminal.draw(|frame| screen::draw(frame, self))?;
                stale = false;
            }
            let patience = match (self.session.goal, self.playing) {
                _ if self.is_asking() => IDLE,
                (Some(_), _) => Duration::ZERO,
                (None, Some(due)) => due.saturating_duration_since(Instant::now()).min(IDLE),
                (None, None) => IDLE,
            };
            if event::poll(patience)? {
                stale = true;
                if let Event::Key(key) = event::read()?
                    && key.kind != KeyEventKind::Release
                {
                    self.press(key);
                }
            }
        }
        Ok(())
    }

    /// Moves the program on, and returns whether there was anything to do.
    fn work(&mut self) -> bool {
        if self.session.goal.is_none() && self.playing.is_some_and(|due| due <= Instant::now()) {
            self.playing = Some(Instant::now() + Duration::from_secs(1) / self.speed);
            self.session.step();
        }
        if self.session.goal.is_none() || self.is_asking() {
            return false;
        }
        self.session.pursue();
        if self.session.at_breakpoint
            || matches!(self.session.now().state, State::Finished | State::Failed(_))
        {
            self.playing = None;
        }
        self.listing.follow(&self.session);
        true
    }
}
