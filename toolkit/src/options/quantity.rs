//! The numbers in options, as they are written: `7`, `64K`, `1M`, `0.5`.

use std::time::Duration;

/// Each suffix of a number, and the power of a kilo that it stands for.
const SUFFIXES: [(char, u32); 3] = [('G', 3), ('M', 2), ('K', 1)];
const KILOBYTE: u64 = 1024;

/// What a whole number counts.
#[derive(Clone, Copy, Debug)]
pub enum Unit {
    /// The number has no suffix.
    Plain,
    /// `1K` is 1000.
    Steps,
    /// `1K` is 1024.
    Bytes,
}

impl Unit {
    pub fn parse(self, text: &str) -> Result<u64, String> {
        match self {
            Self::Plain => text.parse::<u64>().map_err(|error| error.to_string()),
            Self::Steps => Ok(scaled(text, 1000)?),
            Self::Bytes => Ok(scaled(text, KILOBYTE)?),
        }
    }

    pub fn write(self, number: u64) -> String {
        let mut factors = SUFFIXES.iter().map(|&(suffix, power)| (suffix, KILOBYTE.pow(power)));
        match (self, factors.find(|&(_, factor)| number > 0 && number.is_multiple_of(factor))) {
            (Self::Bytes, Some((suffix, factor))) => format!("{}{suffix}", number / factor),
            _ => number.to_string(),
        }
    }
}

fn scaled(text: &str, kilo: u64) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let split =
        SUFFIXES.iter().find_map(|&(suffix, power)| Some((text.strip_suffix(suffix)?, power)));
    let (digits, power) = split.unwrap_or((&text, 0));
    let number: u64 =
        digits.parse().map_err(|_| "expected a whole number, then K, M, G or nothing")?;
    number.checked_mul(kilo.pow(power)).ok_or("this number does not fit 64 bits")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds, such as 10 or 0.5")
}
