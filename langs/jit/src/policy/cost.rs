//! What this crate's work costs, in nanoseconds.
//!
//! These are estimates, because a language crate may not look at a clock. That also makes every run of
//! a program take the same course. They only have to be right relative to each other, and to each
//! language's [`STEP_TIME`](crate::Guest::STEP_TIME). They were fitted to times measured on programs like
//! those of the benchmarks. They are too low where the blocks outgrow the processor's caches, and the
//! [budget](super::budget) keeps its shares small enough to allow for that.

/// Handing the machine to the stepper, and taking it back.
pub const SIDE_EXIT: f64 = 25.0;
/// Looking an entry point up, when it is not the usual one after that side exit.
pub const ENTRY_LOOKUP: f64 = 200.0;
/// Entering native code or the interpreter, and leaving it again.
pub const TRANSITION: f64 = 25.0;
/// Passing from one native function straight to another.
pub const CROSSING: f64 = 10.0;
/// Making an edge.
pub const EDGE: f64 = 1500.0;
/// Starting afresh, after all blocks were dropped.
pub const DROP: f64 = 100_000.0;
/// Setting Cranelift up and unrolling one loop, however little else is compiled.
pub const COMPILER_SETUP: f64 = 700_000.0;

/// Interpreting blocks whose [sizes](crate::ir::block::Code::size) add up to `size`.
pub fn interpreting(size: u64) -> f64 {
    const PER_UNIT: f64 = 1.5;
    size as f64 * PER_UNIT
}

/// Running such blocks as native code.
pub fn running_natively(size: f64) -> f64 {
    const PER_UNIT: f64 = 0.15;
    size * PER_UNIT
}

/// Building a block of this size. `stepper_time` is what the stepper needs for the operations that were
/// lowered to make the block.
pub fn building(size: usize, stepper_time: f64) -> f64 {
    const PER_BLOCK: f64 = 2000.0;
    const PER_UNIT: f64 = 100.0;
    /// Lowering an operation takes as long as this many steps.
    const STEPS_PER_LOWERING: f64 = 25.0;
    PER_BLOCK + size as f64 * PER_UNIT + stepper_time * STEPS_PER_LOWERING
}

/// One check for hot blocks, in a graph that has this many.
pub fn selecting(blocks: usize) -> f64 {
    const PER_BLOCK: f64 = 50.0;
    blocks as f64 * PER_BLOCK
}

/// Compiling a block of this [size with its edges](crate::ir::block::Code::size_with_edges).
pub fn compiling(size: usize) -> f64 {
    const PER_UNIT: f64 = 2700.0;
    size as f64 * PER_UNIT
}
