//! What a run may use up.

use std::time::Duration;

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Io, Jit, Settings};

const BATCH_TIMEOUT: Duration = Duration::from_secs(10);
const BATCH_MEMORY: u64 = 256 << 20;
const BATCH_OUTPUT: u64 = 16 << 20;

/// What a run may use up, and what it is denied. `None` stands for a limit's default.
///
/// Steps, time and output have no limit by default, so set them for a program that you do not trust.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// Steps.
    pub max_steps: Option<u64>,
    /// Time, which is looked at between steps. It needs the clock that
    /// [`Program::run_with_clock`](crate::Program::run_with_clock) takes.
    pub timeout: Option<Duration>,
    /// Bytes of stacks, frames, heap, quotes and integers. The default is 1 GiB.
    pub max_memory: Option<u64>,
    /// Bytes of output.
    pub max_output: Option<u64>,
    /// Bits in the magnitude of one Merriment integer. The default is 2²³.
    pub max_int_bits: Option<u64>,
    /// Bytes of source, all imports together. The default is 64 MiB, and the most is 1 GiB.
    pub max_source: Option<u64>,
    /// Whether the first warning is an error.
    pub strict: bool,
    /// Whether to make no native code, even with the `jit` feature. No program can tell.
    pub no_jit: bool,
}

impl Limits {
    /// These limits, with the defaults of suites and comparisons for those not given.
    #[doc(hidden)]
    pub fn for_batch(&self) -> Self {
        Self {
            timeout: self.timeout.or(Some(BATCH_TIMEOUT)),
            max_memory: self.max_memory.or(Some(BATCH_MEMORY)),
            max_output: self.max_output.or(Some(BATCH_OUTPUT)),
            ..self.clone()
        }
    }

    #[doc(hidden)]
    pub fn source_bytes(&self) -> usize {
        self.settings().max_source
    }

    #[doc(hidden)]
    pub fn memory_bytes(&self) -> usize {
        self.settings().max_memory
    }

    #[doc(hidden)]
    pub fn integer_bits(&self) -> u64 {
        self.settings().max_int_bits
    }

    /// An input that was read whole, unless it is larger than the limit on memory.
    #[doc(hidden)]
    pub fn check_input(&self, bytes: Vec<u8>) -> Result<Vec<u8>, Fault> {
        if bytes.len() > self.memory_bytes() {
            return Err(Diagnostic::error("the input is larger than --max-memory"));
        }
        Ok(bytes)
    }

    /// Empty buffers that hold a program to the output limit.
    #[doc(hidden)]
    pub fn io(&self) -> Io {
        Io::new(self.max_output.unwrap_or(u64::MAX))
    }

    /// The part of these limits that a machine keeps by itself.
    pub(crate) fn settings(&self) -> Settings {
        let bytes = |size: u64| usize::try_from(size).unwrap_or(usize::MAX).min(usize::MAX / 4);
        let mut settings = Settings::default();
        settings.strict = self.strict;
        settings.jit = if self.no_jit { Jit::Never } else { Jit::WhenHot };
        settings.max_memory = self.max_memory.map_or(settings.max_memory, bytes);
        settings.max_source = self.max_source.map_or(settings.max_source, bytes);
        settings.max_int_bits = self.max_int_bits.unwrap_or(settings.max_int_bits);
        settings
    }
}
