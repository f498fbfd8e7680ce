//! How results look in a terminal or a report.

pub mod json;
pub mod layout;
pub mod message;
