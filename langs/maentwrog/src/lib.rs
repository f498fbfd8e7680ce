//! Maentwrog: a Forth-like language of words, with prefixes in place of control structures.
//!
//! ```
//! use esorun_common::{Io, Outcome, Settings, Source};
//!
//! let source = Source::new("square", ": square dup * ; 7 square");
//! let mut machine = esorun_maentwrog::load(source, &Default::default(), &Settings::default())?;
//! assert_eq!(machine.run(&mut Io::default(), 100), Outcome::Finished);
//! assert_eq!(machine.stacks(80)[0].text, "49");
//! # Ok::<(), Box<esorun_common::Diagnostic>>(())
//! ```

mod analysis;
mod builtin;
mod dictionary;
mod editor;
mod fast;
mod generate;
mod heap;
mod lexer;
mod machine;
mod mistake;
mod reader;
mod stepper;
mod store;

pub use analysis::check::check;
pub use builtin::operators;
#[doc(hidden)]
pub use editor::describe::describe;
#[doc(hidden)]
pub use editor::rename::rename;
#[doc(hidden)]
pub use generate::generate;
pub use machine::{Options, is_complete, load};
