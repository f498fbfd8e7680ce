//! What exists only for speed. No program can tell whether it was used.

pub mod inner_loop;
#[cfg(feature = "jit")]
pub mod lower;
pub mod resolved;
#[cfg(feature = "jit")]
pub mod routine;
