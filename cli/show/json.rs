//! JSON that is safe to show on a terminal.

use esorun_toolkit::internal::text::is_hidden;
use serde_json::Value;

/// `value` as an indented document.
pub fn document(value: &Value) -> String {
    escaped(&format!("{value:#}\n"))
}

/// `text` as a JSON string, which is a YAML string as well.
pub fn string(text: &str) -> String {
    escaped(&Value::from(text).to_string())
}

/// JSON requires escapes for some hidden characters only. The others can stand only in strings.
fn escaped(json: &str) -> String {
    let mut text = String::with_capacity(json.len());
    for character in json.chars() {
        match character {
            _ if character == '\n' || !is_hidden(character) => text.push(character),
            _ => text += &format!("\\u{:04x}", u32::from(character)),
        }
    }
    text
}
