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

mod analysis;
mod editor;
#[cfg(feature = "jit")]
mod fast;
mod frame;
mod generate;
mod lexer;
mod machine;
mod operator;
mod parse;
mod quote;
mod stack;
mod stepper;

pub use analysis::check::check;
#[doc(hidden)]
pub use analysis::check::check_with;
#[doc(hidden)]
pub use editor::describe::describe;
#[doc(hidden)]
pub use editor::rename::rename;
#[doc(hidden)]
pub use generate::generate;
pub use machine::{Options, load};
pub use operator::operators;
pub use parse::is_complete;
