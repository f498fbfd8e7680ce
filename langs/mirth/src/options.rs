//! The choices that a host makes for a program.

/// How a Mirth program is loaded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether to load the bundled prelude first.
    pub prelude: bool,
}
