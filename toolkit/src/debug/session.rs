//! Moving through a run: the debugger's commands, without a screen.

use std::collections::BTreeSet;
use std::time::Duration;

use esorun_common::engine::blame;
use esorun_common::{Machine, Span};

use super::timeline::{Moment, Timeline};
use crate::run::clock::{Clock, Stopwatch};
use crate::run::state::State;

/// How long the session works before it looks at the user's commands again.
pub(super) const TICK: Duration = Duration::from_millis(30);
/// How many steps are replayed to find the trail, or the last step outside a library.
pub(super) const RECENT: u64 = 2000;
/// Steps taken at a time when nothing can stop the run but its end.
pub(super) const FREE_RUN: u64 = 1 << 20;

/// Where a motion stops, unless a breakpoint or the end comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// At the next step with fewer calls running than this.
    Shallower(usize),
    /// At this offset in the sources.
    Offset(usize),
    Breakpoint,
    /// At this time, in the past or the future. Breakpoints on the way are ignored. If that step is
    /// in a hidden library, the motion goes on, in the same direction, to the first that is shown.
    Time {
        time: u64,
        is_backward: bool,
    },
    /// Backward: at the last step before `time`, or with `breakpoint` the last such step on one.
    Back {
        time: u64,
        breakpoint: bool,
    },
}

pub struct Session {
    pub timeline: Timeline,
    /// The motion in progress.
    pub goal: Option<Goal>,
    /// Offsets in the sources.
    pub breakpoints: BTreeSet<usize>,
    /// Whether steps inside bundled libraries are shown.
    pub libraries: bool,
    /// Whether the last motion ended on a breakpoint.
    pub at_breakpoint: bool,
}

/// The offsets that count as being at `span`.
pub(super) fn offsets(span: Span) -> std::ops::Range<usize> {
    span.range().start..span.range().end.max(span.range().start + 1)
}

impl Session {
    pub fn new(timeline: Timeline) -> Self {
        Self {
            timeline,
            goal: None,
            breakpoints: BTreeSet::new(),
            libraries: false,
            at_breakpoint: false,
        }
    }

    pub fn now(&self) -> &Moment {
        &self.timeline.now
    }

    pub fn machine(&self) -> &dyn Machine {
        &*self.timeline.now.machine
    }

    /// The offset at which the program's own source starts, after any library that was loaded first.
    pub fn own_base(&self) -> usize {
        let own = self.machine().sources().iter().find(|(_, source)| !source.is_bundled());
        own.map_or(1, |(base, _)| base)
    }

    /// Where the program is: its position, or in a hidden library the user's own call.
    pub fn focus(&self) -> Option<Span> {
        let position = self.machine().position()?;
        Some(if self.libraries { position } else { blame(self.machine(), position) })
    }

    pub fn step(&mut self) {
        self.goal = Some(Goal::Shallower(usize::MAX));
    }

    pub fn step_over(&mut self) {
        let is_tail_call = self.machine().operation().is_some_and(|operation| operation.tail_call);
        self.goal = Some(Goal::Shallower(self.machine().depth() + usize::from(!is_tail_call)));
    }

    pub fn step_out(&mut self) {
        self.goal = Some(Goal::Shallower(self.machine().depth()));
    }

    pub fn go_back(&mut self, breakpoint: bool) {
        self.goal = Some(Goal::Back { time: self.now().time(), breakpoint });
    }

    pub fn go_to_time(&mut self, time: u64) {
        self.goal = Some(Goal::Time { time, is_backward: time < self.now().time() });
        self.timeline.approach(time);
    }

    /// Sets or clears the breakpoint for the text at `offset`, and returns whether that can have one.
    #[must_use]
    pub fn toggle_breakpoint(&mut self, offset: usize) -> bool {
        let Some(offset) = self.step_for(offset) else { return false };
        if !self.breakpoints.remove(&offset) {
            self.breakpoints.insert(offset);
        }
        true
    }

    /// Starts a run to the text at `offset`, and returns whether that can be reached.
    #[must_use]
    pub fn run_to(&mut self, offset: usize) -> bool {
        let Some(offset) = self.step_for(offset) else { return false };
        self.goal = Some(Goal::Offset(offset));
        true
    }

    /// The step that the text at `offset` stands for. A blank stands for what follows on its line.
    pub fn step_for(&self, offset: usize) -> Option<usize> {
        let machine = self.machine();
        machine.breakpoint_for(offset).or_else(|| {
            let (base, source) = machine.sources().find(Span::new(offset, 0));
            let blanks = source.text()[offset - base..].find(|c| c != ' ' && c != '\t')?;
            machine.breakpoint_for(offset + blanks)
        })
    }

    fn is_shown(&self, machine: &dyn Machine) -> bool {
        self.libraries
            || machine.position().is_none_or(|span| !machine.sources().source(span).is_bundled())
    }

    fn is_breakpoint(&self, machine: &dyn Machine) -> bool {
        machine
            .position()
            .is_some_and(|span| self.breakpoints.range(offsets(span)).next().is_some())
    }

    /// Works toward the goal for a moment. A motion that needs input waits for it.
    pub fn work_toward_goal(&mut self, clock: Clock<'_>) {
        let stopwatch = Stopwatch::start(clock);
        while let Some(goal) = self.goal {
            self.at_breakpoint = false;
            match goal {
                Goal::Back { time, breakpoint } => self.search_back(time, breakpoint),
                Goal::Time { time, is_backward }
                    if self.now().time() >= time || self.now().has_ended() =>
                {
                    self.leave_hidden_library(is_backward);
                }
                _ if self.now().state == State::Waiting => return,
                Goal::Time { time, .. } => self.timeline.advance(time - self.now().time()),
                _ => self.go_forward(goal),
            }
            if stopwatch.elapsed() > TICK {
                return;
            }
        }
    }

    /// Ends the motion, unless it has come to a step that is not shown.
    fn leave_hidden_library(&mut self, is_backward: bool) {
        if self.is_shown(self.machine()) || self.now().has_ended() {
            self.goal = None;
        } else if is_backward {
            self.go_back(false);
        } else {
            self.step();
        }
    }

    fn go_forward(&mut self, goal: Goal) {
        let before = self.now().time();
        let is_free = goal == Goal::Breakpoint && self.breakpoints.is_empty();
        self.timeline.advance(if is_free { FREE_RUN } else { 1 });
        let machine = self.machine();
        let moved = self.now().time() > before;
        let arrived = match goal {
            Goal::Shallower(depth) => machine.depth() < depth && self.is_shown(machine),
            Goal::Offset(offset) => {
                machine.position().is_some_and(|span| offsets(span).contains(&offset))
            }
            _ => false,
        };
        self.at_breakpoint = moved && self.is_breakpoint(machine);
        if (moved && arrived) || self.at_breakpoint || self.now().has_ended() {
            self.goal = None;
        }
    }

    /// Searches backward from `end`, as far as the snapshot before it.
    fn search_back(&mut self, end: u64, breakpoint: bool) {
        if breakpoint && self.breakpoints.is_empty() {
            return self.stop_at(0);
        }
        // A single step back most likely ends nearby, so only the recent steps are replayed at
        // first.
        let is_near = !breakpoint && end == self.now().time();
        let start = if is_near { end.saturating_sub(RECENT) } else { 0 };
        let mut found = None;
        let first = self.timeline.replay(start, end, |moment| {
            let machine = &*moment.machine;
            if self.is_breakpoint(machine) || (!breakpoint && self.is_shown(machine)) {
                found = Some(moment.time());
            }
        });
        match found {
            Some(time) => self.stop_at(time),
            None if first == 0 => self.stop_at(0),
            None => self.goal = Some(Goal::Back { time: first, breakpoint }),
        }
    }

    fn stop_at(&mut self, time: u64) {
        self.timeline.seek(time);
        self.goal = None;
        self.at_breakpoint = self.is_breakpoint(self.machine());
    }
}
