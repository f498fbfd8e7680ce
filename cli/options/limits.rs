//! The options that say how a program is run, and what it may use up.

use std::time::Duration;

use anyhow::bail;
use esorun_common::{Io, Jit, Limit, Settings};

#[derive(Clone, Debug, Default, clap::Args)]
pub struct Limits {
    /// Make the first warning an error
    #[arg(long)]
    pub strict: bool,
    /// Use the stepper alone, with no native code
    #[arg(long)]
    pub no_jit: bool,

    /// Stop after this many steps
    #[arg(long, value_name = "N", help_heading = HEADING)]
    pub max_steps: Option<u64>,
    /// Stop after this long [test and compare: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = HEADING)]
    pub timeout: Option<Duration>,
    /// Program memory [default: 1G; test and compare: 256M]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = HEADING)]
    pub max_memory: Option<u64>,
    /// Output [test and compare: 16M]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = HEADING)]
    pub max_output: Option<u64>,
    /// Bits in one Merriment integer [default: 8388608]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    pub max_int_bits: Option<u64>,
    /// Source, with all imports [default: 64M]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = HEADING)]
    pub max_source: Option<u64>,
}

const HEADING: &str = "Limits (SIZE is bytes, or ends in K, M or G)";

/// The option that raises a limit.
pub fn option(limit: Limit) -> &'static str {
    match limit {
        Limit::Steps => "--max-steps",
        Limit::Time => "--timeout",
        Limit::Output => "--max-output",
        Limit::IntBits => "--max-int-bits",
        Limit::Source => "--max-source",
        _ => "--max-memory",
    }
}

impl Limits {
    /// These limits, with the defaults of `test` and `compare` for those not given.
    pub fn for_batch(&self) -> Self {
        Self {
            timeout: self.timeout.or(Some(Duration::from_secs(10))),
            max_memory: self.max_memory.or(Some(256 << 20)),
            max_output: self.max_output.or(Some(16 << 20)),
            ..self.clone()
        }
    }

    pub fn settings(&self, seed: u64) -> Settings {
        let bytes = |size: u64| usize::try_from(size).unwrap_or(usize::MAX).min(usize::MAX / 4);
        let mut settings = Settings::default();
        settings.seed = seed;
        settings.strict = self.strict;
        settings.jit = if self.no_jit { Jit::Never } else { Jit::WhenHot };
        settings.max_memory = self.max_memory.map_or(settings.max_memory, bytes);
        settings.max_source = self.max_source.map_or(settings.max_source, bytes);
        settings.max_int_bits = self.max_int_bits.unwrap_or(settings.max_int_bits);
        settings
    }

    pub fn source(&self) -> usize {
        self.settings(0).max_source
    }

    /// A whole input, from a reader that takes a limit. It is kept in memory, so that limit bounds it.
    pub fn whole_input(
        &self,
        read: impl FnOnce(usize) -> anyhow::Result<Vec<u8>>,
    ) -> anyhow::Result<Vec<u8>> {
        let most = self.settings(0).max_memory;
        let bytes = read(most)?;
        if bytes.len() > most {
            bail!("the input is larger than --max-memory");
        }
        Ok(bytes)
    }

    pub fn io(&self) -> Io {
        Io::new(self.max_output.unwrap_or(u64::MAX))
    }

    /// The arguments that repeat these limits.
    pub fn arguments(&self) -> Vec<String> {
        let values = [
            (Limit::Steps, self.max_steps.map(|steps| steps.to_string())),
            (Limit::Time, self.timeout.map(|time| time.as_secs_f64().to_string())),
            (Limit::Memory, self.max_memory.map(size_argument)),
            (Limit::Output, self.max_output.map(size_argument)),
            (Limit::IntBits, self.max_int_bits.map(|bits| bits.to_string())),
            (Limit::Source, self.max_source.map(size_argument)),
        ];
        let given =
            values.into_iter().filter_map(|(limit, value)| Some([option(limit).into(), value?]));
        let flags = [("--strict", self.strict), ("--no-jit", self.no_jit)];
        flags
            .into_iter()
            .filter(|flag| flag.1)
            .map(|flag| flag.0.into())
            .chain(given.flatten())
            .collect()
    }
}

const UNITS: [(char, u32); 3] = [('G', 30), ('M', 20), ('K', 10)];

fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let scaled = UNITS.iter().find_map(|&(unit, shift)| Some((text.strip_suffix(unit)?, shift)));
    let (digits, shift) = scaled.unwrap_or((&text, 0));
    let number: u64 =
        digits.parse().map_err(|_| "expected a whole number, then K, M, G or nothing")?;
    number.checked_mul(1 << shift).ok_or("this size does not fit 64 bits")
}

fn size_argument(bytes: u64) -> String {
    match UNITS.iter().find(|unit| bytes > 0 && bytes.trailing_zeros() >= unit.1) {
        Some((unit, shift)) => format!("{}{unit}", bytes >> shift),
        None => bytes.to_string(),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds, such as 10 or 0.5")
}
