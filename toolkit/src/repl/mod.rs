//! A REPL, without a terminal: [`Entries`] gathers lines into sources, and a [`Repl`] runs them.

mod context;
mod entries;
mod evaluator;

pub use context::Context;
pub use entries::{COMMANDS, Entries, Request};
pub use evaluator::Repl;
