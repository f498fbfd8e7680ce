//! Paths as text.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use esorun_toolkit::internal::text::text_of;

/// `path` with `\xNN` for each byte that is not UTF-8, so that different names look different.
pub fn name_of(path: impl AsRef<OsStr>) -> String {
    text_of(path.as_ref().as_encoded_bytes())
}

/// `path`, so written that no command takes it for an option.
pub fn operand(path: &Path) -> PathBuf {
    match path.as_os_str().as_encoded_bytes() {
        [b'-', ..] => Path::new(".").join(path),
        _ => path.into(),
    }
}
