//! What esorun's languages share: sources, diagnostics, limits, I/O and the [`Machine`] interface.
//!
//! Nothing here touches a file, a terminal or a clock. The host hands in bytes and takes bytes out.
//!
//! ```
//! use esorun_common::Source;
//!
//! let source = Source::decode("hi.mw", b"\xEF\xBB\xBF104 ..\r\n".to_vec())?;
//! assert_eq!(source.text(), "104 ..\n");
//! # Ok::<(), Box<esorun_common::Diagnostic>>(())
//! ```

// A map of the crate. The loose files are its public interface, and `machine` is the place to start
// reading. The two folders are internal:
//
//   engine/      the parts that a language builds its machine from
//   generation/  the parts that a language builds its generator from

mod diagnostic;
mod encoding;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod generation;
mod io;
mod machine;
mod place;
mod settings;
mod source;

pub use diagnostic::{Caller, Diagnostic, Severity};
pub use encoding::Encoding;
pub use io::{Event, Io};
pub use machine::{Call, Machine, Operation, Operator, Outcome, View};
pub use place::Place;
pub use settings::{Jit, Limit, Settings};
pub use source::{Source, Sources, Span};
