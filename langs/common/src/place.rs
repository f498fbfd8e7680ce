//! From an offset to a line and column, quickly even in a huge file or on a huge line.

use std::fmt;
use std::ops::Range;

use crate::Source;
use crate::engine::visible;

/// The bytes between two entries of an [`Index`].
const STRIDE: usize = 1024;
/// The most characters that are kept on each side of a place, and of the marked text itself.
const CONTEXT: usize = 60;

/// A position as people read it, with the text around it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The source's name.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The line up to this place. Long text is cut, and `…` stands for the rest.
    pub before: String,
    /// The text at this place.
    pub marked: String,
    /// The rest of the line.
    pub after: String,
    /// The bytes of the source's text.
    #[doc(hidden)]
    pub range: Range<usize>,
}

impl Place {
    /// The place of the bytes `range` of `source`.
    #[doc(hidden)]
    pub fn new(source: &Source, range: Range<usize>) -> Self {
        let text = source.text();
        let index = source.index.get_or_init(|| Index::new(text));
        let (line, column) = index.locate(text, range.start);
        let before = cut(text[..range.start].chars().rev()).chars().rev().collect();
        let marked = cut(text[range.clone()].chars());
        let whole = marked.len() == range.len() && !marked.ends_with('…');
        let after = if whole { cut(text[range.end..].chars()) } else { String::new() };
        Self { file: source.name().into(), line, column, before, marked, after, range }
    }

    /// The start of a file that has no text to show.
    #[doc(hidden)]
    pub fn start_of(file: String) -> Self {
        Self {
            file,
            line: 1,
            column: 1,
            before: String::new(),
            marked: String::new(),
            after: String::new(),
            range: 0..0,
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", visible(&self.file), self.line, self.column)
    }
}

/// The characters up to the first line end, cut to [`CONTEXT`].
fn cut(characters: impl Iterator<Item = char>) -> String {
    let line = characters.take_while(|&c| c != '\n').take(CONTEXT + 1);
    line.enumerate().map(|(n, c)| if n == CONTEXT { '…' } else { c }).collect()
}

/// The line and column at every [`STRIDE`]th byte.
#[derive(Clone, Debug)]
pub(crate) struct Index(Vec<(usize, usize)>);

impl Index {
    fn new(text: &str) -> Self {
        let mut marks = vec![(1, 1)];
        for chunk in text.as_bytes().chunks(STRIDE) {
            marks.push(advance(marks[marks.len() - 1], chunk));
        }
        Self(marks)
    }

    fn locate(&self, text: &str, offset: usize) -> (usize, usize) {
        let mark = offset / STRIDE;
        advance(self.0[mark], &text.as_bytes()[mark * STRIDE..offset])
    }
}

fn advance((line, column): (usize, usize), bytes: &[u8]) -> (usize, usize) {
    let characters = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
    match memchr::memrchr(b'\n', bytes) {
        None => (line, column + characters(bytes)),
        Some(last) => {
            (line + memchr::memchr_iter(b'\n', bytes).count(), 1 + characters(&bytes[last + 1..]))
        }
    }
}
