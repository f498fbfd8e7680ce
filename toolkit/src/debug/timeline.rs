//! A run that can be wound back.
//!
//! A machine is a pure function of its input, so any earlier moment can be rebuilt from a snapshot
//! before it. Snapshots are dense near the present and sparse far from it.

use std::cell::RefCell;

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Event, Io, Limit, Machine, Outcome};

use crate::limits::Limits;
use crate::program::Program;
use crate::run::state::State;

/// The fewest steps between two snapshots.
pub(super) const INTERVAL: u64 = 1 << 15;
pub(super) const MAX_SNAPSHOTS: usize = 200;
/// The memory that snapshots may take, though the first and one other are always kept.
const MAX_BYTES: usize = 256 << 20;
/// Bytes kept of the latest output.
const TAIL: usize = 64 << 10;
/// Bytes of input handed over at a time.
const CHUNK: usize = 4 << 10;
/// Bytes of a machine that are copied in the time of one step.
const COPIED_PER_STEP: u64 = 8;
/// Roughly the bytes that a machine needs for each byte of its source.
const LOADED_PER_SOURCE_BYTE: usize = 16;

/// Everything about one point in a run.
pub struct Moment {
    pub machine: Box<dyn Machine>,
    pub state: State,
    /// The end of the output so far.
    pub output: Vec<u8>,
    /// The latest warning or notice.
    pub remark: Option<String>,
    io: Io,
    /// How much of the recording's input `io` has been given.
    given: usize,
    /// The bytes of all output so far.
    written: usize,
}

impl Clone for Moment {
    fn clone(&self) -> Self {
        let Self { machine, state, output, remark, io, given, written } = self;
        Self {
            machine: machine.fork(),
            state: state.clone(),
            output: output.clone(),
            remark: remark.clone(),
            io: io.clone(),
            given: *given,
            written: *written,
        }
    }
}

impl Moment {
    /// The steps taken. A step that fails counts, so that one step back undoes it.
    pub fn time(&self) -> u64 {
        self.machine.steps() + u64::from(matches!(self.state, State::Failed(_)))
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.state, State::Finished | State::Failed(_))
    }

    /// Roughly the memory that a copy takes.
    fn memory_size(&self) -> usize {
        let source: usize =
            self.machine.sources().iter().map(|(_, source)| source.text().len()).sum();
        2 * self.machine.memory() + LOADED_PER_SOURCE_BYTE * source + 2 * TAIL
    }

    /// Takes at most `budget` steps, or hands the machine more input.
    fn run(&mut self, budget: u64, recording: &Recording) {
        if self.state != State::Running {
            return;
        }
        let budget = budget.min(recording.max_steps - self.machine.steps());
        let outcome = self.machine.run(&mut self.io, budget);
        self.io.drain(|event| match event {
            Event::Output(bytes) => {
                recording.note_output(self.written, bytes);
                self.written += bytes.len();
                self.output.extend_from_slice(bytes);
            }
            Event::Warning(warning) => self.remark = Some(format!("warning: {warning}")),
            Event::Notice(line) => self.remark = Some(line.into()),
            _ => {}
        });
        self.output.drain(..self.output.len().saturating_sub(TAIL));
        self.state = match outcome {
            Outcome::Finished => State::Finished,
            Outcome::Failed(fault) => State::Failed(fault),
            _ if self.machine.steps() == recording.max_steps => {
                State::Failed(Diagnostic::limit(Limit::Steps).within(&*self.machine))
            }
            Outcome::NeedsInput => self.supply(recording),
            _ => State::Running,
        };
    }

    fn supply(&mut self, recording: &Recording) -> State {
        match recording.input[self.given..].chunks(CHUNK).next() {
            Some(chunk) => {
                self.io.give(chunk);
                self.given += chunk.len();
            }
            None if recording.closed => self.io.close(),
            None => return State::Waiting,
        }
        State::Running
    }
}

/// What every replay must meet again, to come out the same.
struct Recording {
    input: Vec<u8>,
    /// Whether that is all of the input.
    closed: bool,
    max_steps: u64,
    /// If it is kept, all the output of the furthest moment. That of any other moment is a start of it.
    output: Option<RefCell<Vec<u8>>>,
}

impl Recording {
    /// Adds what is new of `bytes`, which a moment writes after `written` others.
    fn note_output(&self, written: usize, bytes: &[u8]) {
        let Some(mut output) = self.output.as_ref().map(RefCell::borrow_mut) else { return };
        let known = output.len() - written;
        output.extend(bytes.iter().skip(known));
    }
}

pub struct Timeline {
    pub now: Moment,
    /// In order of time, and never empty.
    pub(super) snapshots: Vec<Moment>,
    recording: Recording,
}

impl Timeline {
    /// Loads `program`, and stops before its first step. There is no limit on time.
    pub fn start(program: Program, limits: &Limits) -> Result<Self, Fault> {
        // Native code is turned off. Replays start from copies, which have none, and are too short
        // for compiling to pay.
        let machine = program.load(&Limits { no_jit: true, ..limits.clone() })?;
        let now = Moment {
            machine,
            state: State::Running,
            output: Vec::new(),
            remark: None,
            io: limits.io(),
            given: 0,
            written: 0,
        };
        let max_steps = limits.max_steps.unwrap_or(u64::MAX);
        let recording = Recording { input: Vec::new(), closed: false, max_steps, output: None };
        let mut timeline = Self { snapshots: vec![now.clone()], now, recording };
        timeline.advance(0);
        timeline.snapshots[0] = timeline.now.clone();
        Ok(timeline)
    }

    /// The same, but all output is kept for [`whole_output`](Self::whole_output). `limits` should bound it.
    pub fn start_keeping_output(program: Program, limits: &Limits) -> Result<Self, Fault> {
        let mut timeline = Self::start(program, limits)?;
        timeline.recording.output = Some(RefCell::new(timeline.now.output.clone()));
        Ok(timeline)
    }

    /// All that has been written up to the present, if that is kept.
    pub fn whole_output(&self) -> Option<Vec<u8>> {
        Some(self.recording.output.as_ref()?.borrow()[..self.now.written].into())
    }

    /// Adds to the input, which is kept for every replay.
    pub fn give(&mut self, bytes: &[u8], closed: bool) {
        self.recording.input.extend_from_slice(bytes);
        self.recording.closed |= closed;
        if self.now.state == State::Waiting {
            self.now.state = State::Running;
        }
    }

    pub fn is_input_closed(&self) -> bool {
        self.recording.closed
    }

    /// The index of the last snapshot that is not after `time`.
    fn before(&self, time: u64) -> usize {
        self.snapshots.partition_point(|snapshot| snapshot.time() <= time).saturating_sub(1)
    }

    /// Takes at most `budget` steps, and returns soon even if it takes none.
    pub fn advance(&mut self, budget: u64) {
        let start = self.now.time();
        // Copying a large machine takes as long as many steps.
        let interval = INTERVAL.max(self.now.machine.memory() as u64 / COPIED_PER_STEP);
        let due = self.snapshots[self.before(start)].time() + interval;
        let budget = budget.min(due.saturating_sub(start).max(1));
        let now = &mut self.now;
        now.run(budget, &self.recording);
        // A run that paused before using its budget may be in the middle of a step, which is no
        // moment for a snapshot.
        if now.state == State::Running && now.time() >= due && now.time() == start + budget {
            self.snapshot();
        }
    }

    fn snapshot(&mut self) {
        let now = self.now.time();
        let index = self.before(now);
        if self.snapshots[index].time() < now {
            self.snapshots.insert(index + 1, self.now.clone());
        }
        let bytes = |snapshots: &[Moment]| snapshots.iter().map(Moment::memory_size).sum::<usize>();
        while self.snapshots.len() > MAX_SNAPSHOTS
            || (self.snapshots.len() > 2 && bytes(&self.snapshots) > MAX_BYTES)
        {
            // Snapshots should be dense near the present. So the one to drop is that which leaves
            // the smallest gap, relative to its distance from the present.
            let time = |index: usize| self.snapshots.get(index).map_or(now, Moment::time);
            let loss = |index: usize| {
                time(index + 1).abs_diff(time(index - 1)) as f64 / time(index).abs_diff(now) as f64
            };
            let cheapest = (1..self.snapshots.len()).min_by(|&a, &b| loss(a).total_cmp(&loss(b)));
            self.snapshots.remove(cheapest.unwrap_or(1));
        }
    }

    /// Takes at most `budget` steps in a moment that is not the present.
    pub(super) fn move_on(&self, moment: &mut Moment, budget: u64) {
        moment.run(budget, &self.recording);
    }

    /// Goes to the latest moment up to `time` that can be had without running: the present, or a
    /// snapshot.
    pub(super) fn approach(&mut self, time: u64) {
        let snapshot = &self.snapshots[self.before(time)];
        if !(snapshot.time()..=time).contains(&self.now.time()) {
            self.now = snapshot.clone();
        }
    }

    /// Goes to a time that has been reached before.
    pub fn seek(&mut self, time: u64) {
        self.now = self.snapshots[self.before(time)].clone();
        while self.now.time() < time && self.now.state == State::Running {
            self.advance(time - self.now.time());
        }
    }

    /// Shows `visit` each moment before `end`, from `start` or the last snapshot before `end`,
    /// whichever is later. Returns the time of the first.
    pub fn replay(&self, start: u64, end: u64, mut visit: impl FnMut(&Moment)) -> u64 {
        let mut moment = self.snapshots[self.before(end.saturating_sub(1))].clone();
        let first = start.max(moment.time());
        for time in first..end {
            while moment.time() < time && moment.state == State::Running {
                moment.run(time - moment.time(), &self.recording);
            }
            visit(&moment);
        }
        first
    }
}
