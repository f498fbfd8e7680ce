//! Text in columns, and figures in units.

use std::fmt::Write;
use std::time::Duration;

use esorun_common::engine::visible;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// `text` with blanks after it, up to `width` columns.
pub fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// The start of `text` that fits `width` columns, and the rest. The start is never empty.
fn split(text: &str, width: usize) -> (&str, &str) {
    let mut used = 0;
    let end = text.char_indices().find(|&(index, character)| {
        used += character.width().unwrap_or(0);
        // Marks that take no room must not make a line endless.
        index > 0 && (used > width || index > 16 * width)
    });
    text.split_at(end.map_or(text.len(), |(index, _)| index))
}

/// The lines of `text`, each broken into pieces of at most `width` columns.
pub fn broken(text: &str, width: usize) -> impl Iterator<Item = &str> {
    let pieces = text.split('\n').flat_map(move |line| {
        let next = move |(_, rest): &(&str, &'_ str)| {
            (!rest.is_empty()).then(|| split(&line[line.len() - rest.len()..], width))
        };
        std::iter::successors(Some(split(line, width)), next)
    });
    pieces.map(|(piece, _)| piece)
}

/// `text` in at most `width` columns, with `…` for what is left out.
pub fn cut(text: &str, width: usize) -> String {
    match split(text, width) {
        (all, "") => all.into(),
        _ => format!("{}…", split(text, width - 1).0),
    }
}

/// Cells of text side by side, each padded to its column's width.
pub fn side_by_side(cells: &[Vec<String>], widths: &[usize], gap: &str) -> String {
    let mut text = String::new();
    for row in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
        let parts = cells.iter().zip(widths);
        let parts: Vec<_> = parts
            .map(|(lines, &width)| pad(lines.get(row).map_or("", |line| line), width))
            .collect();
        let _ = writeln!(text, "{}", parts.join(gap).trim_end());
    }
    text
}

/// Rows in columns as wide as their widest cells.
pub fn table(rows: &[Vec<String>]) -> String {
    let columns = 0..rows.first().map_or(0, Vec::len);
    let columns: Vec<Vec<String>> =
        columns.map(|n| rows.iter().map(|row| row[n].clone()).collect()).collect();
    fitted(&columns)
}

/// Columns side by side, each as wide as its widest cell.
pub fn fitted(columns: &[Vec<String>]) -> String {
    let widths: Vec<_> = columns.iter().map(|lines| widest(lines)).collect();
    side_by_side(columns, &widths, "  ")
}

pub fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| line.width()).max().unwrap_or(0)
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

/// `text` with every hidden character escaped, apart from line ends.
pub fn visible_lines(text: &str) -> String {
    text.split('\n').map(visible).collect::<Vec<_>>().join("\n")
}

/// "1 call" or "2 calls".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn time(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds => format!("{:.2} ms", seconds * 1e3),
    }
}

pub fn bytes(bytes: usize) -> String {
    let units = [("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10)];
    match units.into_iter().find(|&(_, size)| bytes >= size) {
        Some((unit, size)) => format!("{:.1} {unit}", bytes as f64 / size as f64),
        None => format!("{bytes} B"),
    }
}
