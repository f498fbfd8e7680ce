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

mod bound;
mod builtin;
mod check;
mod describe;
mod dictionary;
mod effect;
mod free_lists;
mod generate;
mod heap;
#[cfg(feature = "jit")]
mod lower;
mod machine;
mod mistake;
mod plain;
mod reader;
mod rename;
#[cfg(feature = "jit")]
mod routine;
mod stepper;
mod store;
mod word;

pub use builtin::operators;
pub use check::check;
#[doc(hidden)]
pub use describe::describe;
#[doc(hidden)]
pub use generate::generate;
pub use machine::{Options, load};
pub use reader::is_complete;
#[doc(hidden)]
pub use rename::rename;
