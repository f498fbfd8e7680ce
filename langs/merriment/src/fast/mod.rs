//! What exists only for speed. No program can tell whether it was used.

#[cfg(feature = "jit")]
pub mod handles;
mod inner_loop;
#[cfg(feature = "jit")]
pub mod kinds;
#[cfg(feature = "jit")]
pub mod lower;
