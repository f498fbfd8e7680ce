//! The parts of error messages that all languages share.

pub mod advice;
pub mod spelling;
pub mod wording;
