//! The options that say how a program is read and run.
//!
//! The [`table`] has one row for each. Wherever an option is written, its row parses it into
//! [`arguments`], which add up to the [`Options`] of a program. A `#!` line, an `.args` file and a
//! [`switch`] of the playground are split into [`words`] here, and the command line by its own front end.

#[doc(hidden)]
pub mod arguments;
mod of_program;
mod quantity;
#[doc(hidden)]
pub mod switch;
#[doc(hidden)]
pub mod table;
#[doc(hidden)]
pub mod words;

pub use of_program::Options;
