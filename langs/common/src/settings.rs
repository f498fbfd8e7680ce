//! What the host decides before a program is loaded.

use std::fmt;

/// The settings that every language takes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The seed of the program's random numbers.
    pub seed: u64,
    /// Whether the first warning is an error.
    pub strict: bool,
    /// When hot code is compiled.
    pub jit: Jit,
    /// Bytes of source, all imports together. Values above 1 GiB count as 1 GiB.
    pub max_source: usize,
    /// Bytes of stacks, frames, heap, quotes and integers.
    pub max_memory: usize,
    /// Bits in the magnitude of one Merriment integer.
    pub max_int_bits: u64,
    /// Whether a stepper may use its inner loop, which is only a shortcut. Tests turn this off, to
    /// compare the two.
    #[doc(hidden)]
    pub uses_inner_loop: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            seed: 0,
            strict: false,
            jit: Jit::WhenHot,
            max_source: 64 << 20,
            max_memory: 1 << 30,
            max_int_bits: 1 << 23,
            uses_inner_loop: true,
        }
    }
}

/// When native code is made. No program can tell the difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jit {
    /// The stepper runs alone.
    Never,
    /// Code is compiled once it has run long enough to repay the effort.
    WhenHot,
    /// Code is compiled on first sight. This is slow, and meant for testing the compiler.
    AtOnce,
}

/// Something a program can run out of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Steps. The host enforces this through the budgets it grants.
    Steps,
    /// Time. The host enforces this between runs.
    Time,
    /// [`Settings::max_memory`].
    Memory,
    /// The limit given to [`Io::new`](crate::Io::new).
    Output,
    /// [`Settings::max_int_bits`].
    IntBits,
    /// [`Settings::max_source`].
    Source,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Steps => "step",
            Self::Time => "time",
            Self::Memory => "memory",
            Self::Output => "output",
            Self::IntBits => "integer size",
            Self::Source => "source size",
        })
    }
}
