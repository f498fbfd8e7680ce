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
mod machine;
mod pointer;
mod program;
mod stepper;

pub use analysis::check::check;
pub use codebox::is_complete;
#[doc(hidden)]
pub use codebox::lacks_main;
pub use command::operators;
#[doc(hidden)]
pub use editor::describe::describe;
#[doc(hidden)]
pub use editor::format::format_codebox_at;
pub use editor::format::mend;
#[doc(hidden)]
pub use editor::grid as editing;
#[doc(hidden)]
pub use editor::imports::{Imported, import_line, imported};
#[doc(hidden)]
pub use editor::rename::rename;
#[doc(hidden)]
pub use generate::generate;
pub use import::Imports;
pub use machine::{Options, load};
