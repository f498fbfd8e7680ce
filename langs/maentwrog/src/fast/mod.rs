//! What exists only for speed. No program can tell whether it was used.
//!
//! The [`inner_loop`] runs ahead of the stepper, on [`resolved`] ops. `lower` describes each op to the
//! compiler, with `heap` for `get` and `put`. `routine` has the functions that compiled code calls.

#[cfg(feature = "jit")]
mod heap;
mod inner_loop;
#[cfg(feature = "jit")]
mod lower;
pub mod resolved;
#[cfg(feature = "jit")]
mod routine;
