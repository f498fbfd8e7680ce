//! The parts of error messages that all languages share.

pub mod spelling;
pub mod wording;
