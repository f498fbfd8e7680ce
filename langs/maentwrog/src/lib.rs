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

// A map of the crate. The definition of the language, which is the place to start reading:
//
//   stepper        what each word does
//   machine        loading a program, and showing its state
//   options        the choices that a host makes for a program
//   builtin        the table of predefined words
//   lexer, reader  reading source: words, then definitions and comments
//   dictionary     names, and the code that words are turned into
//   store, heap/   variables, and the memory behind `alloc`
//   mistake        the faults that do not stop a program
//
// What is built on it:
//
//   fast/          only for speed: the inner loop, and lowering for the compiler
//   analysis/      what can be known without running, and `check`
//   editor/        describing and renaming source
//   generate       from a text to a program that writes it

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
mod options;
mod reader;
mod stepper;
mod store;

pub use analysis::check::check;
#[doc(hidden)]
pub use analysis::code::code;
pub use builtin::operators;
#[doc(hidden)]
pub use editor::describe::describe;
#[doc(hidden)]
pub use editor::rename::rename;
#[doc(hidden)]
pub use generate::generate;
pub use machine::{is_complete, load};
pub use options::Options;
