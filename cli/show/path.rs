//! Paths as text.

use std::ffi::OsStr;

use esorun_toolkit::internal::text::text_of;

/// `path` with `\xNN` for each byte that is not UTF-8, so that different names look different.
pub fn name_of(path: impl AsRef<OsStr>) -> String {
    text_of(path.as_ref().as_encoded_bytes())
}
