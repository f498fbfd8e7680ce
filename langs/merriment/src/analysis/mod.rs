//! What can be known about a program without running it.

pub mod check;
pub mod reachability;
