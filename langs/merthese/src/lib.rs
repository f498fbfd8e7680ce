//! Merthese: five letters that print things, with its four extensions and the IMDB directives.
//!
//! ```
//! use esorun_common::{Event, Io, Outcome, Settings, Source};
//!
//! let source = Source::new("twice", "mrm");
//! let mut machine = esorun_merthese::load(source, &Default::default(), &Settings::default())?;
//! let (mut io, mut output) = (Io::default(), Vec::<u8>::new());
//! assert_eq!(machine.run(&mut io, 100), Outcome::Finished);
//! io.drain(|event| if let Event::Output(bytes) = event { output.extend(bytes) });
//! assert_eq!(output, b"merth merth");
//! # Ok::<(), Box<esorun_common::Diagnostic>>(())
//! ```

// A map of the crate. The definition of the language, which is the place to start reading:
//
//   stepper     what each operator does
//   machine     loading a program, and showing its state
//   options     the choices that a host makes for a program
//   operator    the tables of operators and directives
//   module      which operators are loaded
//   byte_table  the same for each byte of source, to look up quickly
//   directive   reading lines such as `#extend`
//
// What is built on it:
//
//   fast        only for speed: the inner loop
//   analysis/   what can be known without running, and `check`
//   editor/     describing and renaming source, and what coverage counts
//   generate/   from a text to a program that writes it

mod analysis;
mod byte_table;
mod directive;
mod editor;
mod fast;
mod generate;
mod machine;
mod module;
mod operator;
mod options;
mod stepper;

pub use analysis::check::check;
#[doc(hidden)]
pub use analysis::notes::notes;
pub use directive::is_complete;
#[doc(hidden)]
pub use editor::code::code;
#[doc(hidden)]
pub use editor::describe::describe;
#[doc(hidden)]
pub use editor::rename::rename;
#[doc(hidden)]
pub use generate::generate;
pub use machine::load;
pub use operator::operators;
pub use options::Options;
