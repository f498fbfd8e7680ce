//! Merriment: a two-dimensional stack language whose commands are codeboxes, arrows included.
//!
//! ```
//! use esorun_common::{Event, Io, Outcome, Settings, Source};
//!
//! let mut options = esorun_merriment::Options::default();
//! options.snippet = true;
//! let source = Source::new("five", "5fnp");
//! let mut machine = esorun_merriment::load(source, &options, &Settings::default())?;
//! let (mut io, mut output) = (Io::default(), Vec::<u8>::new());
//! assert_eq!(machine.run(&mut io, 10_000), Outcome::Finished);
//! io.drain(|event| if let Event::Output(bytes) = event { output.extend(bytes) });
//! assert_eq!(output, b"120");
//! # Ok::<(), Box<esorun_common::Diagnostic>>(())
//! ```

mod bigs;
mod check;
mod clash;
mod codebox;
mod command;
mod describe;
mod dump;
#[doc(hidden)]
pub mod editing;
mod generate;
mod glossary;
#[cfg(feature = "jit")]
mod handles;
mod import;
mod integer;
#[cfg(feature = "jit")]
mod kinds;
#[cfg(feature = "jit")]
mod lower;
mod machine;
mod mend;
#[doc(hidden)]
mod modules;
mod plain;
mod pointer;
mod program;
mod reach;
mod rename;
mod stepper;
mod wide;

pub use check::check;
pub use codebox::is_complete;
#[doc(hidden)]
pub use codebox::lacks_main;
pub use command::operators;
#[doc(hidden)]
pub use describe::describe;
#[doc(hidden)]
pub use generate::generate;
pub use import::Imports;
pub use machine::{Options, load};
pub use mend::mend;
#[doc(hidden)]
pub use mend::mend_at;
#[doc(hidden)]
pub use modules::{Imported, import_line, imported};
#[doc(hidden)]
pub use rename::rename;
