//! The options that several subcommands share.

pub mod dialect;
pub mod limits;
