//! Which characters can be steps, and so can have a breakpoint.

use crate::lexer::{Token, next_non_blank, tokens_from};

/// Whether the character at `offset` can ever run. A `]` cannot, and nor can the inside of a quote
/// that is dropped or written at once.
pub fn can_be_step(text: &str, offset: usize) -> bool {
    let is_dropped_or_written = |close: usize| {
        matches!(next_non_blank(text, close + 1), Some((_, Token::Character('%' | ','))))
    };
    // The quotes that have opened since `offset`. Any other `]` ends a quote around it.
    let mut opened = 0;
    for (at, token) in tokens_from(text, offset) {
        match token {
            Token::Open => opened += 1,
            Token::Close if opened > 0 => opened -= 1,
            Token::Close if at == offset || is_dropped_or_written(at) => return false,
            _ => {}
        }
    }
    true
}
