//! Mirth: a Joy-like language in which every character is an operator and quotes are code.
//!
//! ```
//! use esorun_common::{Io, Outcome, Settings, Source};
//!
//! let source = Source::new("quotes", "[ab][cd]*| 6[7*]!");
//! let mut machine = esorun_mirth::load(source, &Default::default(), &Settings::default())?;
//! assert_eq!(machine.run(&mut Io::default(), 100), Outcome::Finished);
//! assert_eq!(machine.stacks(80)[0].text, "[dcba] 42");
//! # Ok::<(), Box<esorun_common::Diagnostic>>(())
//! ```

// A map of the crate. The definition of the language, which is the place to start reading:
//
//   stepper       what each operator does
//   machine       loading a program, and showing its state
//   options       the choices that a host makes for a program
//   operator/     the table of operators
//   lexer, parse  reading source: tokens, then quotes
//   quote/        values, and the arena of cells that quotes are made of
//   lists, gc     the operators on quotes, and the garbage collector
//   stack, frame  the data stack, and what a call leaves behind
//
// What is built on it:
//
//   fast/         only for speed: lowering for the compiler
//   analysis/     what can be known without running, and `check`
//   editor/       describing and renaming source
//   generate      from a text to a program that writes it

mod analysis;
mod editor;
#[cfg(feature = "jit")]
mod fast;
mod frame;
mod gc;
mod generate;
mod lexer;
mod lists;
mod machine;
mod operator;
mod options;
mod parse;
mod quote;
mod stack;
mod stepper;

pub use analysis::check::check;
#[doc(hidden)]
pub use analysis::check::check_with;
#[doc(hidden)]
pub use analysis::code::code;
#[doc(hidden)]
pub use analysis::size::code_size;
#[doc(hidden)]
pub use editor::describe::describe;
#[doc(hidden)]
pub use editor::rename::rename;
#[doc(hidden)]
pub use generate::generate;
pub use machine::load;
pub use operator::operators;
pub use options::Options;
pub use parse::is_complete;
