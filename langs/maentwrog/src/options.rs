//! The choices that a host makes for a program.

/// How a Maentwrog program is loaded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether to behave as the 1993 interpreter does.
    pub classic: bool,
    /// Whether to load the bundled prelude first.
    pub prelude: bool,
}
