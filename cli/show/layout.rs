//! Text in columns.

use std::fmt::Write;

use esorun_toolkit::internal::text::hard_wrap;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::style::plain;

/// The length of a full bar.
const BAR: usize = 4;

/// The columns that `text` fills. Its colours take none.
fn width_of(text: &str) -> usize {
    if text.contains('\x1B') { plain(text).width() } else { text.width() }
}

/// `text` with blanks after it, up to `width` columns.
pub fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(width_of(text))))
}

/// `text` with blanks before it, up to `width` columns.
pub fn pad_start(text: &str, width: usize) -> String {
    format!("{}{text}", " ".repeat(width.saturating_sub(width_of(text))))
}

/// The end of `text` in at most `width` columns, with `…` for what is left out.
pub fn cut_start(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    let mut used = 1;
    let fitting = text.char_indices().rev().take_while(|(_, character)| {
        used += character.width().unwrap_or(0);
        used <= width
    });
    format!("…{}", &text[fitting.last().map_or(text.len(), |(start, _)| start)..])
}

/// `text` in lines of at most `width` columns, broken at blanks where it can be.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').flat_map(|word| hard_wrap(word, width)) {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= width => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines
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

/// `columns` in as many tables as `width` requires. Each table starts with the column of `labels`.
pub fn tables_within(labels: &[String], columns: Vec<Vec<String>>, width: usize) -> String {
    let mut tables: Vec<Vec<Vec<String>>> = Vec::new();
    for next in columns {
        let used = |table: &[Vec<String>]| table.iter().map(|it| widest(it) + 2).sum::<usize>();
        match tables.last_mut() {
            Some(table) if used(table) + widest(&next) <= width => table.push(next),
            _ => tables.push(vec![labels.into(), next]),
        }
    }
    tables.iter().map(|columns| fitted(columns)).collect::<Vec<_>>().join("\n")
}

pub fn widest(lines: &[String]) -> usize {
    lines.iter().map(|line| width_of(line)).max().unwrap_or(0)
}

pub fn bar(share: f64) -> String {
    let eighths = (share * (8 * BAR) as f64).ceil() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}
