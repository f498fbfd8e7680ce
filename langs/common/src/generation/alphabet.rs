//! The characters of a text, and those that a generated program is made of.

use std::ops::RangeInclusive;

use crate::engine::{RAW_BYTE_BASE, is_hidden};

/// ASCII, Latin, Cyrillic, Chinese and Korean, without blanks, combining marks and gaps.
const GLYPHS: [RangeInclusive<char>; 6] =
    ['!'..='~', '¡'..='¬', '®'..='ʯ', 'Ѐ'..='ҁ', '一'..='龥', '가'..='힣'];
/// The code of the first name to use once all glyphs are taken. There are more such names than any
/// text needs.
const SPARE_NAMES: u32 = 0x2_0000;

/// The values that write `text` as characters, bytes that are not UTF-8 included.
pub fn codes(text: &[u8]) -> Vec<u32> {
    let mut codes = Vec::new();
    for chunk in text.utf8_chunks() {
        codes.extend(chunk.valid().chars().map(u32::from));
        codes.extend(chunk.invalid().iter().map(|&byte| RAW_BYTE_BASE as u32 + u32::from(byte)));
    }
    codes
}

/// The character with this code, if a program may hold it as it is.
///
/// Loading would change a CR, a byte-order mark or a DOS end mark, and NULs can make a file binary. The
/// other hidden characters are kept out so that a program is safe to show and survives being copied.
pub fn printable(code: u32) -> Option<char> {
    char::from_u32(code).filter(|&c| matches!(c, '\t' | '\n') || !is_hidden(c))
}

/// The glyphs, by rising code. A glyph is a visible character that a generated program may use as a
/// name, or for the number that is its code.
pub fn glyphs() -> impl Iterator<Item = char> {
    GLYPHS.into_iter().flatten()
}

/// The one of [`glyphs`] that has this code.
pub fn glyph(code: u32) -> Option<char> {
    char::from_u32(code).filter(|c| GLYPHS.iter().any(|range| range.contains(c)))
}

/// The names of one character that a language leaves free, the shortest first.
#[derive(Debug)]
pub struct Names(Vec<char>);

impl Names {
    /// Leaves out each character that `is_taken`. To save time, the tens of thousands of Chinese and
    /// Korean glyphs are taken to be free.
    pub fn without(is_taken: &dyn Fn(char) -> bool) -> Self {
        let letters = ('a'..='z').chain('A'..='Z');
        let others = glyphs().filter(|c| !c.is_ascii_alphabetic());
        Self(letters.chain(others).filter(|&c| c.len_utf8() > 2 || !is_taken(c)).collect())
    }

    pub fn of(&self, rank: usize) -> char {
        let spare = || char::from_u32(SPARE_NAMES + (rank - self.0.len()) as u32);
        self.0.get(rank).copied().or_else(spare).unwrap_or(char::MAX)
    }
}
