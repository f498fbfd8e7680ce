//! What an editor asks about a source, answered alike in every language.

pub mod assist;
pub mod document;
pub mod format;
pub mod utf16;
