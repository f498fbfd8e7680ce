//! What can be known about a program without running it.

pub mod breakpoint;
pub mod check;
