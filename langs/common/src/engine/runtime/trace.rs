//! A record of the steps and calls of a run, from which the toolkit makes a profile.
//!
//! Each language's loop is generic over a [`Tracer`]. An ordinary run uses [`Untraced`], whose
//! methods are empty, so the optimiser leaves nothing of them.

/// What a language's loop tells about its progress.
pub trait Tracer {
    /// Says which step is about to be tried, with `left` steps of the budget to go.
    ///
    /// An inner loop may give a step up, and the stepper then announces it again. It is recorded
    /// only once, since `left` is the same both times.
    fn step(&mut self, left: u64, step: impl FnOnce() -> TracedStep);

    /// Says that the last step has made a call, or a tail call.
    fn call(&mut self, call: impl FnOnce() -> TracedCall);

    /// Says that what stands at these `offsets` is being used as data, although it could be code.
    fn data(&mut self, offsets: impl IntoIterator<Item = u32>);
}

/// One step. Its offsets are in the numbering of [`Sources`](crate::Sources), where 0 means none.
#[derive(Clone, Copy, Debug)]
pub struct TracedStep {
    /// Where [`Machine::position`](crate::Machine::position) starts.
    pub offset: u32,
    /// How many calls are running.
    pub depth: u32,
    /// In a two-dimensional language, the cell of the same grid that the pointer came from.
    pub came_from: u32,
    /// The user's call that led to this step, if the language keeps track of that.
    pub site: u32,
}

impl TracedStep {
    #[inline(always)]
    pub fn new(offset: usize, depth: usize) -> Self {
        Self { offset: offset as u32, depth: depth as u32, came_from: 0, site: 0 }
    }
}

/// A call of something with a name: a word, a codebox or an operator.
#[derive(Clone, Copy, Debug)]
pub struct TracedCall {
    /// A number for [`Machine::callee_name`](crate::Machine::callee_name).
    pub name: u32,
    /// An offset in its definition, at or before its first step. It is 0 if there is none.
    pub start: u32,
    /// How many calls are running once this one has begun.
    pub depth: u32,
}

impl TracedCall {
    #[inline(always)]
    pub fn new(name: u32, start: usize, depth: usize) -> Self {
        Self { name, start: start as u32, depth: depth as u32 }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum TraceEvent {
    Step(TracedStep),
    Call(TracedCall),
}

/// The tracer of an ordinary run.
#[derive(Clone, Copy, Debug)]
pub struct Untraced;

impl Tracer for Untraced {
    #[inline(always)]
    fn step(&mut self, _: u64, _: impl FnOnce() -> TracedStep) {}

    #[inline(always)]
    fn call(&mut self, _: impl FnOnce() -> TracedCall) {}

    #[inline(always)]
    fn data(&mut self, _: impl IntoIterator<Item = u32>) {}
}

/// The tracer that keeps everything, for one budget of steps.
#[derive(Debug, Default)]
pub struct Trace {
    events: Vec<TraceEvent>,
    /// What was left of the budget at the last step.
    left: u64,
    is_data: Vec<bool>,
}

impl Trace {
    /// In order. The last step may not have been completed: it failed, or is left for the next run.
    pub fn events(&self) -> &[TraceEvent] {
        &self.events
    }

    /// By offset, whether the run so far has used what stands there as data. It ends at the last `true`.
    pub fn is_data(&self) -> &[bool] {
        &self.is_data
    }

    /// Forgets the events.
    pub fn clear(&mut self) {
        self.events.clear();
        self.left = 0;
    }
}

impl Tracer for Trace {
    #[inline(always)]
    fn step(&mut self, left: u64, step: impl FnOnce() -> TracedStep) {
        if left != self.left {
            self.left = left;
            self.events.push(TraceEvent::Step(step()));
        }
    }

    #[inline(always)]
    fn call(&mut self, call: impl FnOnce() -> TracedCall) {
        self.events.push(TraceEvent::Call(call()));
    }

    fn data(&mut self, offsets: impl IntoIterator<Item = u32>) {
        for offset in offsets.into_iter().map(|offset| offset as usize) {
            self.is_data.resize(self.is_data.len().max(offset + 1), false);
            self.is_data[offset] = true;
        }
    }
}
