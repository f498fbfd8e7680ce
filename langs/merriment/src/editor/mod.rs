//! What editors and the playground ask about a source.

pub mod describe;
pub mod format;
#[doc(hidden)]
pub mod grid;
#[doc(hidden)]
pub mod imports;
pub mod rename;
pub mod size;
pub mod symbol_table;
