//! The options that several subcommands share.

mod eval;
mod input;
mod language;
mod run;
mod table;

pub use eval::EvalArgs;
pub use input::input_file;
pub use language::LanguageName;
pub use run::RunArgs;
pub use table::{DialectArgs, ProgramArgs, check_apply_to, id_of, options_on_disk};
