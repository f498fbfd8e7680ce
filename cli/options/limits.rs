//! The options that say how a program is run, and what it may use up.

use std::time::Duration;

use esorun_toolkit::internal::limit_option;
use esorun_toolkit::internal::quantity::{seconds, size, size_argument, steps};
use esorun_toolkit::{Limit, Limits};

#[derive(Debug, clap::Args)]
pub struct LimitArgs {
    /// Make the first warning an error
    #[arg(long)]
    strict: bool,
    /// Use the stepper alone, with no native code
    #[arg(long)]
    no_jit: bool,

    /// Stop after this many steps; 1K is 1000, and so on with M and G
    #[arg(long, value_name = "N", value_parser = steps, help_heading = HEADING)]
    max_steps: Option<u64>,
    /// Stop after this long [test and compare: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = HEADING)]
    timeout: Option<Duration>,
    /// Program memory [default: 1G; test and compare: 256M]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = HEADING)]
    max_memory: Option<u64>,
    /// Output [test and compare: 16M]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = HEADING)]
    max_output: Option<u64>,
    /// Bits in one Merriment integer [default: 8388608]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    max_int_bits: Option<u64>,
    /// Source, with all imports [default: 64M]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = HEADING)]
    max_source: Option<u64>,
}

const HEADING: &str = "Limits (SIZE is bytes, or ends in K, M or G)";

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.strict = self.strict;
        limits.no_jit = self.no_jit;
        limits.max_steps = self.max_steps;
        limits.timeout = self.timeout;
        limits.max_memory = self.max_memory;
        limits.max_output = self.max_output;
        limits.max_int_bits = self.max_int_bits;
        limits.max_source = self.max_source;
        limits
    }
}

/// The arguments that set `limits`.
pub fn limit_arguments(limits: &Limits) -> Vec<String> {
    let flags = [("--strict", limits.strict), ("--no-jit", limits.no_jit)];
    let values = [
        (Limit::Steps, limits.max_steps.map(|steps| steps.to_string())),
        (Limit::Time, limits.timeout.map(|time| time.as_secs_f64().to_string())),
        (Limit::Memory, limits.max_memory.map(size_argument)),
        (Limit::Output, limits.max_output.map(size_argument)),
        (Limit::IntBits, limits.max_int_bits.map(|bits| bits.to_string())),
        (Limit::Source, limits.max_source.map(size_argument)),
    ];
    let mut arguments = Vec::new();
    for (flag, is_on) in flags {
        if is_on {
            arguments.push(flag.into());
        }
    }
    for (limit, value) in values {
        if let Some(value) = value {
            arguments.extend([limit_option(limit).into(), value]);
        }
    }
    arguments
}
