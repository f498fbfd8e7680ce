//! What a language provides.

use std::hash::Hash;

use esorun_common::engine::{Fault, Memory, Run};
use esorun_common::{Machine, Outcome};

use crate::{Builder, Stop, Tier};

/// A machine that can hand its hot code to the compiler.
pub trait Guest: Machine {
    /// A position in the code, with all that is neither on a stack nor in an [`Area`](crate::Area).
    type At: Copy + Eq + Hash;

    /// The state that native code works on.
    fn parts(&mut self) -> Parts<'_, Self::At>;

    /// Runs the stepper until `run` has no steps left.
    fn step(&mut self, run: &mut Run<'_>) -> Result<Outcome, Fault>;

    /// Has the stepper perform the one operation that answered [`Flow::Serve`].
    fn serve(&mut self, _run: &mut Run<'_>) -> Result<(), Fault> {
        Ok(())
    }

    /// Where the machine is, if native code may start there.
    fn here(&self) -> Option<Self::At>;

    /// Moves the machine to where native code stopped.
    fn resume(&mut self, at: Self::At);

    /// Whether the operation at `at` counts as a step.
    fn is_step(&self, at: Self::At) -> bool;

    /// Describes the operation at `at`. It must change nothing until it can no longer [`Stop`].
    fn lower(&self, at: Self::At, b: &mut Builder<'_>) -> Result<Flow<Self::At>, Stop>;
}

/// The parts of a machine that native code uses.
#[derive(Debug)]
pub struct Parts<'a, At> {
    /// Its compiled code.
    pub tier: &'a mut Tier<At>,
    /// Its stacks.
    pub memory: &'a mut Memory,
    /// [`Area::Variables`](crate::Area::Variables).
    pub variables: &'a mut [i64],
    /// [`Area::Heap`](crate::Area::Heap).
    pub heap: &'a mut [i64],
    /// [`Area::Marks`](crate::Area::Marks).
    pub marks: &'a [u8],
}

/// What follows an operation.
#[derive(Clone, Copy, Debug)]
pub enum Flow<At> {
    /// The operation at this position.
    Next(At),
    /// The same, where a loop may close. Every loop must pass such a point.
    Jump(At),
    /// Nothing was done: the stepper performs the operation, and native code goes on here.
    Serve(At),
}
