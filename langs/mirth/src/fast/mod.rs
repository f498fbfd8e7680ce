//! What exists only for speed. No program can tell whether it was used.
//!
//! [`lower`] describes each element to the compiler, and [`routine`] has the functions that
//! compiled code calls. Mirth has no inner loop.

mod arena;
mod lower;
pub mod position;
mod routine;
