//! The options that several subcommands share.

mod dialect;
mod dialect_table;
mod eval;
mod input;
mod language;
mod limits;
mod run;

pub use dialect::DialectArgs;
pub use eval::EvalArgs;
pub use input::input_file;
pub use language::LanguageName;
pub use limits::{LimitArgs, limit_arguments};
pub use run::RunArgs;
