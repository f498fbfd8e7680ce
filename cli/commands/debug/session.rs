//! Moving through a run: the debugger's commands, without a screen.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use esorun_common::{Machine, Span};

use super::timeline::{Moment, State, Timeline};

/// Work done between two looks at the keyboard.
const TICK: Duration = Duration::from_millis(30);
/// Steps replayed to find the trail, or the last step outside a library.
const RECENT: u64 = 2000;
const TRAIL: usize = 6;

/// Where a motion stops, unless a breakpoint or the end comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// At the next step with fewer calls running than this.
    Shallower(usize),
    /// At this offset in the sources.
    Offset(usize),
    Breakpoint,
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
pub fn offsets(span: Span) -> std::ops::Range<usize> {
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

    pub fn toggle_breakpoint(&mut self, offset: usize) {
        if !self.breakpoints.remove(&offset) {
            self.breakpoints.insert(offset);
        }
    }

    fn is_shown(&self, machine: &dyn Machine) -> bool {
        self.libraries
            || machine.position().is_none_or(|span| !machine.sources().find(span).1.is_bundled())
    }

    fn is_breakpoint(&self, machine: &dyn Machine) -> bool {
        machine
            .position()
            .is_some_and(|span| self.breakpoints.range(offsets(span)).next().is_some())
    }

    /// Works toward the goal for a moment. A motion that needs input waits for it.
    pub fn pursue(&mut self) {
        let started = Instant::now();
        while let Some(goal) = self.goal {
            self.at_breakpoint = false;
            match goal {
                Goal::Back { time, breakpoint } => self.search_back(time, breakpoint),
                _ if self.now().state == State::Waiting => return,
                _ => self.go_forward(goal),
            }
            if started.elapsed() > TICK {
                return;
            }
        }
    }

    fn go_forward(&mut self, goal: Goal) {
        let (before, is_free) =
            (self.now().time(), goal == Goal::Breakpoint && self.breakpoints.is_empty());
        self.timeline.advance(if is_free { 1 << 20 } else { 1 });
        let (machine, moved) = (self.machine(), self.now().time() > before);
        let arrived = match goal {
            Goal::Shallower(depth) => machine.depth() < depth && self.is_shown(machine),
            Goal::Offset(offset) => {
                machine.position().is_some_and(|span| offsets(span).contains(&offset))
            }
            _ => false,
        };
        self.at_breakpoint = moved && self.is_breakpoint(machine);
        if (moved && arrived)
            || self.at_breakpoint
            || matches!(self.now().state, State::Finished | State::Failed(_))
        {
            self.goal = None;
        }
    }

    /// Searches one stretch of the past, the one that ends at `end`.
    fn search_back(&mut self, end: u64, breakpoint: bool) {
        let mut found = (breakpoint && self.breakpoints.is_empty()).then_some(0);
        let start =
            if !breakpoint && end == self.now().time() { end.saturating_sub(RECENT) } else { 0 };
        let first = found.unwrap_or_else(|| {
            self.timeline.replay(start, end, |moment| {
                if self.is_breakpoint(&*moment.machine)
                    || (!breakpoint && self.is_shown(&*moment.machine))
                {
                    found = Some(moment.time());
                }
            })
        });
        self.goal = Some(Goal::Back { time: first, breakpoint });
        if found.is_some() || first == 0 {
            self.timeline.seek(found.unwrap_or(0));
            (self.goal, self.at_breakpoint) = (None, self.is_breakpoint(self.machine()));
        }
    }

    /// The last few positions of the running call, the latest first.
    pub fn trail(&self) -> Vec<Span> {
        let (depth, mut trail) = (self.machine().depth(), Vec::new());
        let mut end = self.machine().steps();
        let start = end.saturating_sub(RECENT);
        let mut is_whole = false;
        while end > start && trail.len() < TRAIL && !is_whole {
            let mut stretch = Vec::new();
            end = self.timeline.replay(start, end, |moment| match moment.machine.depth() {
                same if same == depth => stretch.extend(moment.machine.position()),
                less if less < depth => (stretch, is_whole) = (Vec::new(), true),
                _ => {}
            });
            trail.extend(stretch.into_iter().rev());
        }
        trail.truncate(TRAIL);
        trail
    }
}
