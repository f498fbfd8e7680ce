//! What exists only for speed. No program can tell whether it was used.
//!
//! The [`inner_loop`] runs ahead of the stepper. `lower` describes each command to the compiler,
//! and `handles` and `kinds` let compiled code work with big integers.

#[cfg(feature = "jit")]
pub mod handles;
mod inner_loop;
#[cfg(feature = "jit")]
pub mod kinds;
#[cfg(feature = "jit")]
mod lower;
#[cfg(feature = "jit")]
pub mod position;
