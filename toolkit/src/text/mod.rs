//! Text that fits a width and is safe to show, and figures in units.

pub mod escape;
pub mod glyph;

use std::ffi::OsStr;
use std::time::Duration;

use esorun_common::engine::visible;
use unicode_width::UnicodeWidthChar;

/// The most bytes that count as one column. Combining marks take no room on the screen, so without
/// this a line could hold any number of them.
const BYTES_PER_COLUMN: usize = 16;

/// The start of `text` that fits `width` columns, and the rest. The start is never empty.
fn split(text: &str, width: usize) -> (&str, &str) {
    let mut used = 0;
    let end = text.char_indices().find(|&(index, character)| {
        used += character.width().unwrap_or(0);
        index > 0 && (used > width || index > BYTES_PER_COLUMN * width)
    });
    text.split_at(end.map_or(text.len(), |(index, _)| index))
}

/// The lines of `text`, each broken into pieces of at most `width` columns.
pub fn hard_wrap(text: &str, width: usize) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(move |line| {
        let mut unbroken = Some(line);
        std::iter::from_fn(move || {
            let (piece, rest) = split(unbroken?, width);
            unbroken = (!rest.is_empty()).then_some(rest);
            Some(piece)
        })
    })
}

/// `text` in at most `width` columns, with `…` for what is left out.
pub fn cut(text: &str, width: usize) -> String {
    match split(text, width) {
        (all, "") => all.into(),
        _ => format!("{}…", split(text, width - 1).0),
    }
}

/// A program's output as text, with `\xNN` for each byte that is not UTF-8.
pub fn text_of(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    text
}

/// How many bytes two outputs have in common at their start, in whole characters.
pub fn shared_start(a: &[u8], b: &[u8]) -> usize {
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    same - a[..same].utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len())
}

/// `path` with `\xNN` for each byte that is not UTF-8, so that different names look different.
pub fn name_of(path: impl AsRef<OsStr>) -> String {
    text_of(path.as_ref().as_encoded_bytes())
}

/// `text` with every hidden character escaped, apart from line ends.
pub fn visible_lines(text: &str) -> String {
    text.split('\n').map(visible).collect::<Vec<_>>().join("\n")
}

/// The same with its tabs as well, for a block of Markdown or HTML.
pub fn visible_block(text: &str) -> String {
    text.split('\t').map(visible_lines).collect::<Vec<_>>().join("\t")
}

/// "a", "a and b", or "a, b and c".
pub fn listed(items: &[impl AsRef<str>]) -> String {
    let items: Vec<_> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// "1 call" or "2 calls".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// "1 step" or "2,000 steps".
pub fn counted_steps(steps: u64) -> String {
    format!("{} step{}", grouped(steps), if steps == 1 { "" } else { "s" })
}

/// The share of `part` in `whole`. It is rounded down, so that "100%" means all.
pub fn percent(part: u64, whole: u64) -> String {
    format!("{}%", (100 * u128::from(part)).checked_div(whole.into()).unwrap_or(100))
}

pub fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds => format!("{:.2} ms", seconds * 1e3),
    }
}

/// Like [`time`], but exact enough for the shortest run.
pub fn short_time(duration: Duration) -> String {
    match duration.as_secs_f64() * 1e6 {
        micros @ ..1000.0 => format!("{micros:.1} µs"),
        _ => time(duration),
    }
}

pub fn bytes(bytes: usize) -> String {
    let units = [("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10)];
    match units.into_iter().find(|&(_, size)| bytes >= size) {
        Some((unit, size)) => format!("{:.1} {unit}", bytes as f64 / size as f64),
        None => format!("{bytes} B"),
    }
}
