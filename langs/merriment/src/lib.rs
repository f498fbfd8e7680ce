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

// A map of the crate. The definition of the language, which is the place to start reading:
//
//   stepper           what each command does
//   machine           loading a program, and showing its state
//   options           the choices that a host makes for a program
//   command           the table of base commands
//   codebox           reading a file into codeboxes
//   import, clash     following imports, and finding the codebox for each command
//   program, pointer  all cells in one array, and the pointer that moves over them
//   integer/          unbounded integers
//   dump              the `!` command
//
// What is built on it:
//
//   fast/             only for speed: the inner loop, and lowering for the compiler
//   lenient           loading for the tools, whatever errors there are
//   analysis/         what can be known without running, and `check`
//   editor/           describing, renaming and formatting source, and editing a grid
//   generate/         from a text to a program that writes it

mod analysis;
mod clash;
mod codebox;
mod command;
mod dump;
mod editor;
mod fast;
mod generate;
mod import;
mod integer;
mod lenient;
mod machine;
mod options;
mod pointer;
mod program;
mod stepper;

pub use analysis::check::check;
#[doc(hidden)]
pub use analysis::code::code;
pub use codebox::is_complete;
#[doc(hidden)]
pub use codebox::{has_codebox, lacks_main};
pub use command::operators;
#[doc(hidden)]
pub use editor::describe::describe;
#[doc(hidden)]
pub use editor::format::format_codebox_at;
pub use editor::format::mend;
#[doc(hidden)]
pub use editor::grid as editing;
#[doc(hidden)]
pub use editor::imports::{Imported, imported};
#[doc(hidden)]
pub use editor::rename::rename;
#[doc(hidden)]
pub use editor::size::code_size;
#[doc(hidden)]
pub use generate::generate;
pub use import::Imports;
#[doc(hidden)]
pub use import::{import_line, import_names};
pub use machine::load;
pub use options::Options;
