//! The options that several subcommands share.

mod dialect;
mod language;
mod limits;

pub use dialect::DialectArgs;
pub use language::LanguageName;
pub use limits::{LimitArgs, limit_arguments};
