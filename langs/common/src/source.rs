//! Program text, and spans within it.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::place::Index;
use crate::{Diagnostic, Encoding, Place};

/// DOS editors close a file with this.
const END_MARK: char = '\x1A';

/// One file or snippet of program text, with every line end an LF, and without a DOS end mark.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    path: Option<PathBuf>,
    stray_byte: Option<usize>,
    /// The size before decoding, which is what the source limit counts.
    pub(crate) size: usize,
    pub(crate) bundled: bool,
    pub(crate) index: OnceCell<Index>,
}

impl Source {
    /// A source from text. `name` is what diagnostics call it.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        let size = text.len();
        let tail = text.trim_end_matches([END_MARK, '\r', '\n']).len();
        if let Some(mark) = text[tail..].find(END_MARK) {
            text.truncate(tail + mark);
        }
        if memchr::memchr(b'\r', text.as_bytes()).is_some() {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self {
            name: name.into(),
            text,
            path: None,
            stray_byte: None,
            size,
            bundled: false,
            index: OnceCell::new(),
        }
    }

    /// A source from the bytes of a file, in any [`Encoding`].
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Box<Diagnostic>> {
        let name = name.into();
        let size = bytes.len();
        let (text, encoding) =
            Encoding::decode(bytes).map_err(|error| error.at(Place::start_of(name.clone())))?;
        let mut source = Self { size, ..Self::new(name, text) };
        if encoding == Encoding::Windows1252 {
            // In Windows-1252 each byte became one character, so a count of bytes finds the
            // character.
            let error = String::from_utf8(encoding.encode(&source.text)).err();
            let valid = error.map_or(0, |error| error.utf8_error().valid_up_to());
            source.stray_byte = source.text.char_indices().nth(valid).map(|(offset, _)| offset);
        }
        Ok(source)
    }

    /// Records the file this text came from, so that imports can be sought beside it.
    #[must_use]
    pub fn with_path(self, path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()), ..self }
    }

    /// What diagnostics call this source.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// All of the text, a `#!` line included.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file this text came from.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The first line, if it starts with `#!` and mentions esorun. It is not part of the program.
    pub fn shebang(&self) -> Option<&str> {
        let rest = self.text.starts_with("#!").then_some(self.text.as_str())?;
        rest.lines().next().filter(|line| line.contains("esorun"))
    }

    /// Whether this is one of esorun's own libraries.
    pub fn is_bundled(&self) -> bool {
        self.bundled
    }

    /// If the text was read as Windows-1252, the offset in it of the first byte that was not UTF-8.
    #[doc(hidden)]
    pub fn stray_byte(&self) -> Option<usize> {
        self.stray_byte
    }

    /// The offset in [`text`](Self::text) at which the program starts.
    pub fn start(&self) -> usize {
        self.shebang().map_or(0, |line| self.text.len().min(line.len() + 1))
    }
}

/// A piece of one of a machine's [`Sources`].
///
/// The sources are numbered as one long text, so a single offset names both a file and a byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) len: u32,
}

impl Span {
    #[doc(hidden)]
    pub fn new(start: usize, len: usize) -> Self {
        Self { start: start as u32, len: len as u32 }
    }

    /// The offsets that the span covers, in the numbering of [`Sources`].
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

/// Every source that a machine has loaded.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// The offset of each source's first byte, and the source. Offset 0 belongs to no source.
    files: Vec<(usize, Rc<Source>)>,
}

impl Sources {
    /// Adds `source` and returns the offset of its first byte.
    pub(crate) fn add(&mut self, source: Rc<Source>) -> usize {
        let base = self.files.last().map_or(1, |(base, last)| base + last.text.len() + 1);
        self.files.push((base, source));
        base
    }

    /// The offset of each source's first byte, and the source, in the order of loading.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Source)> {
        self.files.iter().map(|(base, source)| (*base, &**source))
    }

    /// The source that holds `span`, with the offset of that source's first byte.
    ///
    /// # Panics
    ///
    /// This and the methods below may panic on a span from another machine.
    pub fn find(&self, span: Span) -> (usize, &Source) {
        let later = self.files.partition_point(|(base, _)| *base <= span.range().start);
        let (base, source) = &self.files[later - 1];
        (*base, source)
    }

    /// The source that holds `span`.
    #[doc(hidden)]
    pub fn source(&self, span: Span) -> &Source {
        let (_, source) = self.find(span);
        source
    }

    /// The text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        let (base, source) = self.find(span);
        let range = span.range();
        &source.text[range.start - base..range.end - base]
    }

    /// The file, line and column of `span`.
    pub fn place(&self, span: Span) -> Place {
        let (base, source) = self.find(span);
        let range = span.range();
        Place::new(source, range.start - base..range.end - base)
    }

    /// The span of the character at `offset`; empty at the end of a source.
    #[doc(hidden)]
    pub fn character(&self, offset: usize) -> Span {
        let (base, source) = self.find(Span::new(offset, 0));
        let character = source.text[offset - base..].chars().next();
        Span::new(offset, character.map_or(0, char::len_utf8))
    }
}
