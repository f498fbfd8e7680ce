//! How results look in a terminal or a report.

pub mod diagnostic;
pub mod json;
pub mod layout;
pub mod markdown;
pub mod operators;
pub mod path;
pub mod sources;
pub mod style;
