//! What a running machine is made of: its memory, its budget of steps, its I/O, and its trace.

pub mod cached_stack;
pub mod core;
pub mod memory;
pub mod random;
pub mod run;
pub mod trace;
