//! Deciding what is worth building and compiling, and when.

pub mod budget;
pub mod cost;
pub mod selection;
