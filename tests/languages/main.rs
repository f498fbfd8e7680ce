//! The languages, through their public interface.

mod generate;
mod harness;
mod laws;
mod properties;
