//! The parts that language crates build a machine from. They are internal to esorun and may change
//! in any release.

mod change;
mod core;
mod description;
mod memory;
mod random;
mod renaming;
mod run;
mod spelling;
mod window;
mod wording;

pub use self::core::{Core, bundled, drive, warn};
pub use change::{Change, Fix};
pub use description::{Description, Home, Role, Stretch, Symbol, Term, TermKind};
pub use memory::{FRAMES, Memory, STACKS, Stack};
pub use random::Random;
pub use renaming::{Renaming, Revision, mend_first, require_no_error};
pub(crate) use run::RAW;
pub use run::{Buffers, Read, Run, decode_character, encode_character};
pub(crate) use spelling::closest;
pub use window::Window;
pub(crate) use wording::did_you_mean;
pub use wording::{character_name, is_hidden, quoted, show_stack, suggest, visible};

pub use crate::common_machine_methods;
pub use crate::diagnostic::blame;

/// What stops a program. It is one pointer wide, so that results stay in registers.
pub type Fault = Box<crate::Diagnostic>;
