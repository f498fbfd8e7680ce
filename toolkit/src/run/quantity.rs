//! The values of limits as they are written in options: `64K`, `1M`, `0.5`.

use std::time::Duration;

/// Each suffix of a number, and the power of a kilo that it stands for.
const UNITS: [(char, u32); 3] = [('G', 3), ('M', 2), ('K', 1)];
const KILOBYTE: u64 = 1024;

pub fn size(text: &str) -> Result<u64, &'static str> {
    scaled(text, KILOBYTE)
}

pub fn steps(text: &str) -> Result<u64, &'static str> {
    scaled(text, 1000)
}

fn scaled(text: &str, kilo: u64) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let split = UNITS.iter().find_map(|&(unit, power)| Some((text.strip_suffix(unit)?, power)));
    let (digits, power) = split.unwrap_or((&text, 0));
    let number: u64 =
        digits.parse().map_err(|_| "expected a whole number, then K, M, G or nothing")?;
    number.checked_mul(kilo.pow(power)).ok_or("this number does not fit 64 bits")
}

pub fn size_argument(bytes: u64) -> String {
    let mut units = UNITS.iter().map(|&(unit, power)| (unit, KILOBYTE.pow(power)));
    match units.find(|&(_, factor)| bytes > 0 && bytes.is_multiple_of(factor)) {
        Some((unit, factor)) => format!("{}{unit}", bytes / factor),
        None => bytes.to_string(),
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds, such as 10 or 0.5")
}
