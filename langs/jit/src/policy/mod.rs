//! Deciding what is worth building and compiling.

pub mod account;
pub mod choose;
