//! The crates, used as an outside program uses them: every public item, and nothing hidden.
//!
//! Types are spelled out, so that a change to one stops this from compiling. Programs like this one
//! must work with every later release, so add to these tests and never adapt them.

mod common;
mod languages;
mod promises;
mod toolkit;
