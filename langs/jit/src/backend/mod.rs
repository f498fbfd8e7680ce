//! The two ways to run a block, by interpreting it or as native code, and what they share.

pub mod interpret;
pub mod native;
pub mod registers;
