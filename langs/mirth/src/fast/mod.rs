//! What exists only for speed. No program can tell whether it was used.

pub mod lower;
pub mod routine;
