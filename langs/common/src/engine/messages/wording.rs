//! Putting a program's own text and values into a message.

use std::borrow::Cow;

use super::spelling::closest;

/// The most characters of a name that a message repeats.
const NAME_LENGTH: usize = 40;

/// Whether showing `character` could steer a terminal, reorder text or go unseen.
pub fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{AD}' | '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}')
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
        || matches!(character, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// `text` with every hidden character written as an escape.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '\t' | '\n' | '\r' => shown.extend(character.escape_default()),
            _ if is_hidden(character) => shown.extend(character.escape_unicode()),
            _ => shown.push(character),
        }
    }
    shown.into()
}

/// `name` in backticks, cut if it is long.
pub fn quoted(name: &str) -> String {
    match name.char_indices().nth(NAME_LENGTH) {
        Some((end, _)) => format!("`{}…`", &name[..end]),
        None => format!("`{name}`"),
    }
}

/// A character as a message names it: in backticks, or by its code if it cannot be seen.
pub fn character_name(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        '\t' => format!("{code} (a tab)"),
        '\u{A0}' => format!("{code} (a no-break space)"),
        _ if character.is_whitespace() => format!("{code} (white space)"),
        _ if is_hidden(character) => format!("{code} (an invisible character)"),
        _ => format!("`{character}`"),
    }
}

/// "did you mean …?" for the candidate closest to `name`, if one is close.
pub fn suggest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(name, candidates).map(did_you_mean)
}

pub fn did_you_mean(name: &str) -> String {
    format!("did you mean {}?", quoted(name))
}

/// The top of a stack of `len` values in about `width` characters, bottom first.
///
/// `show(index, room, text)` appends one value to `text`, in about `room` characters.
pub fn show_stack(
    len: usize,
    width: usize,
    mut show: impl FnMut(usize, usize, &mut String),
) -> String {
    let mut top_first = String::new();
    let mut ends = vec![0];
    for index in (0..len).rev() {
        let used = top_first.len() + ends.len() - 1;
        if used >= width {
            top_first.push('…');
            ends.push(top_first.len());
            break;
        }
        show(index, width - used, &mut top_first);
        ends.push(top_first.len());
    }
    let mut shown = String::new();
    for item in ends.windows(2).rev() {
        shown.push_str(&top_first[item[0]..item[1]]);
        shown.push(' ');
    }
    shown.pop();
    shown
}
