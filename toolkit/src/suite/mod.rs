//! Test suites: which files make up a case, and whether a run passes it.
//!
//! The host lists and reads the files, and runs the programs.

pub mod arguments;
pub mod case;
pub mod catalog;
mod diff;
pub mod expectation;
