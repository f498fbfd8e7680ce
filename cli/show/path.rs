//! Paths as text.

use std::path::{Path, PathBuf};

pub use esorun_toolkit::internal::text::name_of;

/// `path`, so written that no command takes it for an option.
pub fn operand(path: &Path) -> PathBuf {
    match path.as_os_str().as_encoded_bytes() {
        [b'-', ..] => Path::new(".").join(path),
        _ => path.into(),
    }
}
