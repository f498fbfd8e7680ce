//! What editors and the playground ask about a source.

pub mod code;
pub mod describe;
pub mod rename;
