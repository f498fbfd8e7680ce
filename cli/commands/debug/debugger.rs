//! A session, and the state of the screen around it.

use std::time::{Duration, Instant};

use esorun_toolkit::internal::debug::Session;
use esorun_toolkit::internal::message::summary;
use esorun_toolkit::internal::run::State;
use esorun_toolkit::internal::text::count;

use super::loader::Loader;
use super::source_pane::SourcePane;
use crate::system::clock;
use crate::system::status::as_fault;

/// Steps played in a second, until the user changes it.
const FIRST_SPEED: u32 = 8;

pub struct Debugger {
    pub loader: Loader,
    pub session: Session,
    pub source_pane: SourcePane,
    /// While playing, when the next step is due.
    pub playing: Option<Instant>,
    /// Steps played in a second.
    pub speed: u32,
    /// What has been typed of the next line of input.
    pub typed: String,
    /// Lines skipped in the pane of variables.
    pub scroll: usize,
    /// Lines of output below those in view.
    pub output_scroll: usize,
    /// What there is to say about the last key, such as why it did nothing.
    pub notice: Option<String>,
    pub helping: bool,
    pub suspending: bool,
    pub leaving: bool,
}

impl Debugger {
    pub fn new(loader: Loader, session: Session) -> Self {
        Self {
            loader,
            source_pane: SourcePane::new(&session),
            session,
            playing: None,
            speed: FIRST_SPEED,
            typed: String::new(),
            scroll: 0,
            output_scroll: 0,
            notice: None,
            helping: false,
            suspending: false,
            leaving: false,
        }
    }

    /// Starts again on the files as they are now. If they do not load, the present run stays.
    pub fn restart(&mut self) {
        self.playing = None;
        self.session.goal = None;
        match self.loader.restart(&self.session) {
            Ok(session) => {
                let lost = self.session.breakpoints.len() - session.breakpoints.len();
                self.notice = (lost > 0).then(|| {
                    format!("Restarted without {} whose code has gone.", count(lost, "breakpoint"))
                });
                self.source_pane = SourcePane::new(&session);
                self.session = session;
            }
            Err(error) => {
                self.notice = Some(format!("Not restarted: {}", summary(&as_fault(error))));
            }
        }
    }

    pub fn is_asking(&self) -> bool {
        self.session.now().state == State::Waiting && self.session.goal.is_some()
    }

    /// Moves the program on, and returns whether there was anything to do.
    pub fn work(&mut self) -> bool {
        if self.session.goal.is_none() && self.playing.is_some_and(|due| due <= Instant::now()) {
            self.playing = Some(Instant::now() + Duration::from_secs(1) / self.speed);
            self.session.step();
        }
        if self.session.goal.is_none() || self.is_asking() {
            return false;
        }
        self.session.work_toward_goal(&clock::now);
        if self.session.at_breakpoint || self.session.now().has_ended() {
            self.playing = None;
        }
        self.source_pane.follow(&self.session);
        self.output_scroll = 0;
        true
    }
}
