//! What a language provides.

use std::hash::Hash;

use esorun_common::engine::{Fault, Memory, Run};
use esorun_common::{Machine, Outcome, Span};

use crate::{Builder, Stop, Tier};

/// A machine that can hand its hot code to this crate.
pub trait Guest: Machine {
    /// A position in the code, with all that is neither on a stack nor in the store.
    type At: Copy + Eq + Hash;
    /// What the machine keeps outside its stacks.
    type Store: Store;

    /// About how many nanoseconds the stepper takes for a step.
    const STEP_TIME: f64;

    /// The machine's blocks and native code.
    fn tier(&mut self) -> &mut Tier<Self::At>;

    /// The state that blocks work on.
    fn parts(&mut self) -> (&mut Memory, &mut Self::Store);

    /// Runs the stepper until `run` has no steps left.
    fn step(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault>;

    /// A number that changes whenever something that [`lower`](Self::lower) takes for granted does.
    /// All blocks are then dropped.
    fn epoch(&self) -> usize;

    /// Hands the machine over to blocks, if they may start where it is. The stacks have room for one
    /// more cell. A position that this returns is always followed by [`resume`](Self::resume).
    fn suspend(&mut self) -> Option<Self::At>;

    /// Takes the machine back, at the position where blocks stopped.
    fn resume(&mut self, at: Self::At);

    /// Whether a frame that the stepper made is one that `lower` could have made as a constant.
    fn may_inline(&self, _frame: i64) -> bool {
        true
    }

    /// Where the operation at `at` is in the source, if anywhere. This is for the [dump](Tier::dump).
    fn source_of(&self, at: Self::At) -> Option<Span>;

    /// Describes the operation at `at`. It must change nothing until it can no longer [`Stop`].
    fn lower(&self, at: Self::At, b: &mut Builder) -> Result<Flow<Self::At>, Stop>;
}

/// What follows an operation.
#[derive(Clone, Copy, Debug)]
pub enum Flow<At> {
    /// The operation at this position.
    Next(At),
    /// The same, where a loop may close. Every loop must pass such a point.
    Jump(At),
}

/// Variables, a heap, and the routines that work on them.
pub trait Store {
    /// The arrays that blocks read and write by themselves.
    fn areas(&mut self) -> Areas<'_>;

    /// Performs what [`Builder::call`] asked for, and returns its result. To refuse, it changes nothing
    /// and returns `None`, and the stepper takes the step.
    ///
    /// Either way it adds the time that it took to `work`, in plain steps. A routine that does not
    /// refuse must do no more work than the stepper would have done.
    fn call(&mut self, routine: i64, operands: [i64; 2], work: &mut usize) -> Option<i64>;

    /// Appends the bytes that [`Builder::write_text`] writes for `value`. It refuses, and counts its
    /// work, as [`call`](Self::call) does.
    fn text(&self, _value: i64, _bytes: &mut Vec<u8>, _work: &mut usize) -> Option<()> {
        None
    }
}

/// One array for each [`Area`](crate::Area). A language leaves empty those that it has no use for.
#[derive(Debug, Default)]
pub struct Areas<'a> {
    /// Cells that blocks mostly reach by a constant index. No routine may make this array shorter.
    pub variables: &'a mut [i64],
    /// Cells that blocks reach by a computed index.
    pub heap: &'a mut [i64],
    /// One byte for each cell of the heap, which blocks can read but not write. Maentwrog keeps there
    /// whether the cell is allocated, so that `get` and `put` can check their address.
    pub marks: &'a [u8],
}
