//! What a language provides.

use std::hash::Hash;

use esorun_common::engine::{Fault, Memory, Run};
use esorun_common::{Machine, Outcome, Span};

use crate::builder::{Builder, Stop};
use crate::store::Store;

/// A machine that can hand its hot code to this crate.
pub trait Guest: Machine {
    /// A position in the code, with all that is neither on a stack nor in the store.
    type At: Copy + Eq + Hash;
    /// What the machine keeps outside its stacks.
    type Store: Store;

    /// About how many nanoseconds the stepper takes for a step.
    const STEP_TIME: f64;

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

    /// Where the operation at `at` is in the source, if anywhere. This is for `--dump-jit`.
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
