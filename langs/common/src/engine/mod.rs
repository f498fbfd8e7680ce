//! The parts that language crates build a machine from. They are internal to esorun and may change
//! in any release.
//!
//! `runtime` has a running machine's memory, budget and I/O. `messages` has the wording that errors
//! share, and `editor` the types in which a language describes a source and proposes changes to it.
//! In those of `coverage`, it says which parts of a source are code.

mod coverage;
mod editor;
mod messages;
mod runtime;

pub use coverage::{Code, IsCode, Observe, Observed};
pub use editor::change::{Change, Fix};
pub use editor::description::{
    DefinedIn, Definition, Description, Role, SemanticToken, Symbol, SymbolKind,
};
pub use editor::rename::{FileChanges, RenameRequest, fix_error_first, require_no_error};
pub use messages::advice::Advice;
pub(crate) use messages::spelling::closest;
pub(crate) use messages::wording::did_you_mean;
pub use messages::wording::{character_name, is_hidden, quoted, show_stack, suggest, visible};
pub use runtime::cached_stack::CachedStack;
pub use runtime::core::{Core, bundled, drive, warn};
pub use runtime::memory::{FRAMES, Memory, STACKS, Stack};
pub use runtime::random::Random;
pub(crate) use runtime::run::RAW_BYTE_BASE;
pub use runtime::run::{Buffers, Read, Run, decode_character, encode_character};
pub use runtime::trace::{Trace, TraceEvent, TracedCall, TracedStep, Tracer, Untraced};

pub use crate::common_machine_methods;
pub use crate::diagnostic::blame;

/// The most findings of one kind that `check` reports for a program.
pub const MAX_FINDINGS: usize = 1000;

/// What stops a program. It is one pointer wide, so that results stay in registers.
pub type Fault = Box<crate::Diagnostic>;
