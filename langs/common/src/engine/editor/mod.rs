//! How a language tells editors about a source, and proposes changes to it.

pub mod change;
pub mod description;
pub mod rename;
