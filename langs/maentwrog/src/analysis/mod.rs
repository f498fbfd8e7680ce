//! What can be known about a program without running it.

mod breakpoint;
pub mod check;
pub mod effect;
