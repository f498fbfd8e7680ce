//! A line of source, as the pieces that each take one place on the screen.

use std::borrow::Cow;
use std::ops::Range;

use esorun_common::engine::is_hidden;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Combining marks drawn on one character. Further ones start a glyph of their own.
const MAX_MARKS: usize = 4;

/// A character, with the combining marks that follow it.
#[derive(Clone, Debug)]
pub struct Glyph<'a> {
    text: &'a str,
    /// Where it is in the sources.
    pub offsets: Range<usize>,
}

/// Whether `character` combines with the one before it.
pub fn is_mark(character: char) -> bool {
    character.width() == Some(0) && !is_hidden(character)
}

/// Names the character at the start of an output, with its combining marks: "U+0065 U+0301".
pub fn code_points(output: &[u8]) -> String {
    let Some(chunk) = output.utf8_chunks().next() else { return "the end of the output".into() };
    match chunk.valid() {
        "" => format!("the byte 0x{:02x}", output[0]),
        text if text.starts_with('\n') => "the end of the line".into(),
        text => {
            let first = glyphs(text, 0).take(1).flat_map(|glyph| glyph.text.chars());
            first
                .map(|character| format!("U+{:04X}", u32::from(character)))
                .collect::<Vec<_>>()
                .join(" ")
        }
    }
}

/// The glyphs of `line`, which starts at `offset`. Its end counts as a blank, since it can be a step.
pub fn glyphs(line: &str, offset: usize) -> impl Iterator<Item = Glyph<'_>> {
    let end = offset + line.len();
    let mut rest = line;
    let own = std::iter::from_fn(move || {
        let mut characters = rest.chars();
        let first = characters.next()?;
        let marks =
            characters.take(MAX_MARKS).take_while(|&next| is_mark(next) && !is_hidden(first));
        let start = end - rest.len();
        let text;
        (text, rest) = rest.split_at(first.len_utf8() + marks.map(char::len_utf8).sum::<usize>());
        Some(Glyph { text, offsets: start..start + text.len() })
    });
    own.chain([Glyph { text: " ", offsets: end..end + 1 }])
}

impl<'a> Glyph<'a> {
    /// What is drawn for it. A character that could steer the terminal never reaches it.
    pub fn shown(&self) -> Cow<'a, str> {
        match self.text {
            "\t" => "⇥".into(),
            text if text.starts_with(is_hidden) => "�".into(),
            text if text.starts_with(is_mark) => format!("◌{text}").into(),
            text => text.into(),
        }
    }

    pub fn width(&self) -> usize {
        self.shown().width()
    }

    pub fn overlaps(&self, other: &Range<usize>) -> bool {
        self.offsets.start < other.end && other.start < self.offsets.end
    }
}
