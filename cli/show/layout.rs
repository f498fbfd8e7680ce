//! Text in columns.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

/// `text` with blanks after it, up to `width` columns.
pub fn pad(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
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
