//! The libraries that esorun bundles, as text. Each is written in the language it serves.
//!
//! ```
//! assert!(esorun_stdlib::MERRIMENT.iter().any(|(name, _)| *name == "arrows"));
//! ```

#[doc(hidden)]
pub mod commands;

/// Merriment's modules: the name to import, and the source.
pub const MERRIMENT: &[(&str, &str)] = &[
    ("arrows", include_str!("../arrows.merry")),
    ("stdlib", include_str!("../stdlib.merry")),
    ("number", include_str!("../number.merry")),
    ("shmove", include_str!("../shmove.merry")),
];

/// The Maentwrog prelude.
pub const MAENTWROG_PRELUDE: &str = include_str!("../prelude.mw");

/// The Mirth prelude.
pub const MIRTH_PRELUDE: &str = include_str!("../prelude.mrth");
