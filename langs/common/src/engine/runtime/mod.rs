//! What a running machine is made of: its memory, its budget of steps, and its I/O.

pub mod cached_stack;
pub mod core;
pub mod memory;
pub mod random;
pub mod run;
