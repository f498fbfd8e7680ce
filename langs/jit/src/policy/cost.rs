//! What this crate's work costs, in nanoseconds.
//!
//! These are estimates, because a language crate may not look at a clock. That also makes every run of
//! a program take the same course. They only have to be right relative to each other, and to each
//! language's [`STEP_TIME`](crate::Guest::STEP_TIME).

/// Handing the machine to the stepper, and taking it back.
pub const SIDE_EXIT: f64 = 10.0;
/// Entering a region or the interpreter, and leaving it again.
pub const TRANSITION: f64 = 25.0;
/// Making an edge.
pub const EDGE: f64 = 2000.0;
/// Setting Cranelift up, however little it then compiles.
pub const COMPILER_SETUP: f64 = 400_000.0;

/// Interpreting blocks whose [sizes](crate::ir::block::Block::size) add up to `size`.
pub fn interpreting(size: u64) -> f64 {
    size as f64
}

/// Building a block of this size, for which `operations` were described.
pub fn building(size: usize, operations: u32) -> f64 {
    const PER_BLOCK: f64 = 2000.0;
    const PER_UNIT: f64 = 150.0;
    const PER_OPERATION: f64 = 35.0;
    PER_BLOCK + size as f64 * PER_UNIT + f64::from(operations) * PER_OPERATION
}

/// Compiling a block of this size.
pub fn compiling(size: usize) -> f64 {
    const PER_UNIT: f64 = 4500.0;
    size as f64 * PER_UNIT
}
