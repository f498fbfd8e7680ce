//! The libraries that esorun bundles, as text. Each is written in the language it serves.
//!
//! ```
//! assert!(esorun_stdlib::MERRIMENT.iter().any(|(name, _)| *name == "arrows"));
//! ```

#[doc(hidden)]
pub mod commands;

const ARROWS: &str = include_str!("../arrows.merry");
const STDLIB: &str = include_str!("../stdlib.merry");
const NUMBER: &str = include_str!("../number.merry");
const SHMOVE: &str = include_str!("../shmove.merry");

/// Merriment's modules: the name to import, and the source.
pub const MERRIMENT: &[(&str, &str)] =
    &[("arrows", ARROWS), ("stdlib", STDLIB), ("number", NUMBER), ("shmove", SHMOVE)];

/// The Maentwrog prelude.
pub const MAENTWROG_PRELUDE: &str = include_str!("../prelude.mw");

/// The Mirth prelude.
pub const MIRTH_PRELUDE: &str = include_str!("../prelude.mrth");
