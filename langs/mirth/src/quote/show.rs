//! Values as text.

use std::fmt::Write;

use esorun_common::engine::is_hidden;

use super::{Arena, CHARACTER, Value, character};

/// The character that an integer shows as, if it does not show as its number.
fn glyph(value: Value) -> Option<char> {
    let visible = |&c: &char| !c.is_whitespace() && !is_hidden(c);
    character(value.payload).filter(|c| value.kind == CHARACTER && visible(c))
}

impl Arena {
    /// Appends `value` to `text`, cut after about `width` characters.
    pub fn show(&self, value: Value, width: usize, text: &mut String) {
        let Some(mut next) = value.as_quote() else {
            let _ = match glyph(value) {
                Some(glyph) => write!(text, "{glyph}"),
                None => write!(text, "{}", value.payload),
            };
            return;
        };
        let end = text.len().saturating_add(width);
        text.push('[');
        let mut rests = Vec::new();
        // Whether the element before was a number; `None` at the start of a quote.
        let mut after_number = None;
        loop {
            if next == 0 {
                text.push(']');
                let Some(rest) = rests.pop() else { return };
                next = rest;
                after_number = Some(false);
                continue;
            }
            if text.len() >= end {
                return text.push('…');
            }
            let cell = self.get(next);
            let is_space = cell.head == Value { payload: ' ' as i64, kind: CHARACTER };
            let glyph = if is_space { Some(' ') } else { glyph(cell.head) };
            let is_number = glyph.is_none() && cell.head.as_quote().is_none();
            if after_number.is_some_and(|after_number| after_number || is_number) {
                text.push(' ');
            }
            next = cell.tail;
            after_number = Some(is_number);
            match (cell.head.as_quote(), glyph) {
                (Some(inner), _) => {
                    text.push('[');
                    rests.push(next);
                    next = inner;
                    after_number = None;
                }
                (None, Some(glyph)) => text.push(glyph),
                (None, None) => drop(write!(text, "{}", cell.head.payload)),
            }
        }
    }

    pub fn brief(&self, value: Value, width: usize) -> String {
        let mut text = String::new();
        self.show(value, width, &mut text);
        text
    }
}
