//! A session, and the state of the screen around it.

use std::time::{Duration, Instant};

use esorun_toolkit::internal::{Session, State};

use super::listing::Listing;
use crate::system::clock;

/// Steps played in a second, until the user changes it.
const FIRST_SPEED: u32 = 8;

pub struct Debugger {
    pub session: Session,
    pub listing: Listing,
    /// While playing, when the next step is due.
    pub playing: Option<Instant>,
    /// Steps played in a second.
    pub speed: u32,
    /// Whether input is typed, and what has been typed of the next line.
    pub asks: bool,
    pub typed: String,
    /// Lines skipped in the pane of variables.
    pub scroll: usize,
    /// Why the last key did nothing.
    pub refusal: Option<&'static str>,
    pub helping: bool,
    pub suspending: bool,
    pub leaving: bool,
}

impl Debugger {
    pub fn new(session: Session, asks: bool) -> Self {
        Self {
            listing: Listing::new(&session),
            session,
            playing: None,
            speed: FIRST_SPEED,
            asks,
            typed: String::new(),
            scroll: 0,
            refusal: None,
            helping: false,
            suspending: false,
            leaving: false,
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
        self.session.pursue(&clock::now);
        if self.session.at_breakpoint || self.session.now().has_ended() {
            self.playing = None;
        }
        self.listing.follow(&self.session);
        true
    }
}
