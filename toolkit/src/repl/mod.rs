//! A REPL, without a terminal: [`Entries`] gathers lines into sources, and a [`Repl`] runs them.

mod entries;
mod undo;

pub use entries::{COMMANDS, Entries, Request};
pub use undo::Repl;
