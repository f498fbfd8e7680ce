//! Showing text so that white space and hidden characters can be seen, as a failed case needs.

use esorun_common::engine::{is_hidden, visible};

/// `text` with an escape for each hidden character, and for all white space but the plain space.
pub fn escaped(text: &str) -> String {
    text.chars().map(escaped_character).collect()
}

/// `line` as [`escaped`] shows it, with a `·` for each space at its end. The line end is dropped, and
/// a note says if there was none.
pub fn escaped_line(line: &str) -> String {
    let (text, note) = split_line_end(line);
    escaped(&with_trailing_dots(text)) + note
}

/// One character, as [`escaped`] shows it.
pub fn escaped_character(character: char) -> String {
    match character {
        _ if is_hidden(character) => visible(&character.to_string()).into(),
        _ if character.is_whitespace() && character != ' ' => {
            character.escape_unicode().to_string()
        }
        _ => character.into(),
    }
}

/// `line` without its line end, and a note to show after the line. The note is empty unless the line
/// end is missing.
pub fn split_line_end(line: &str) -> (&str, &'static str) {
    match line.strip_suffix('\n') {
        Some(text) => (text, ""),
        None => (line, " (no newline at the end)"),
    }
}

/// `text` with a `·` in place of each space at its end.
pub fn with_trailing_dots(text: &str) -> String {
    let trimmed = text.trim_end_matches(' ');
    format!("{trimmed}{}", "·".repeat(text.len() - trimmed.len()))
}
