//! The options that say how a program is read and run.
//!
//! The [`table`] has one row for each. Wherever an option is written, its row parses it into
//! [`arguments`]. A `#!` line, an [`args_file`] and a [`switch`] of the playground are split into
//! [`words`] here, and the command line by its own front end.

pub mod args_file;
pub mod arguments;
mod quantity;
pub mod switch;
pub mod table;
pub mod words;
