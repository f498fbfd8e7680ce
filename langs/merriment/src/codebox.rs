//! Reading a file into codeboxes and imports.

use std::ops::Range;

use esorun_common::engine::{Advice, Definition, Fault, Fix, SymbolKind, character_name};
use esorun_common::{Diagnostic, Place, Source, Span};

/// A line without the white space at its end.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// The offset of its first byte in the source's text.
    pub start: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    /// All the program text of `source`, as one row.
    pub fn of_snippet(source: &'a Source) -> Self {
        Self { start: source.start(), text: &source.text()[source.start()..] }
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn trimmed(self) -> Self {
        let indentation = self.text.len() - self.text.trim_start().len();
        Self { start: self.start + indentation, text: self.text.trim() }
    }

    pub fn is_border(self) -> bool {
        !self.text.is_empty() && self.text.bytes().all(|byte| byte == b'#')
    }

    /// For a line outside any codebox, whether only its indentation keeps it from opening one.
    pub fn is_indented_border(self) -> bool {
        let text = self.text.trim_start();
        text.starts_with("###") && Self { text, ..self }.is_border()
    }

    /// What stands between the two `#`.
    pub fn inside(self) -> Option<&'a str> {
        self.text.strip_prefix('#')?.strip_suffix('#')
    }

    /// The same as a line.
    pub fn without_walls(self) -> Option<Self> {
        Some(Self { start: self.start + 1, text: self.inside()? })
    }

    pub fn import(self) -> Option<&'a str> {
        self.text.strip_prefix('{')?.strip_suffix('}')
    }
}

/// The lines from a border to the next one. Nothing about them has been checked.
#[derive(Debug)]
pub struct RawCodebox<'a> {
    pub top: Line<'a>,
    /// The name row, the entry row and the code rows.
    pub rows: Vec<Line<'a>>,
    pub bottom: Option<Line<'a>>,
}

#[derive(Debug)]
pub enum Section<'a> {
    RawCodebox(RawCodebox<'a>),
    Other(Line<'a>),
}

impl<'a> Section<'a> {
    pub fn codebox(self) -> Option<RawCodebox<'a>> {
        match self {
            Self::RawCodebox(raw) => Some(raw),
            Self::Other(_) => None,
        }
    }
}

/// Splits a source into codeboxes and the lines between them.
pub fn sections(source: &Source) -> impl Iterator<Item = Section<'_>> {
    let mut start = source.start();
    let mut lines = source.text()[start..].trim_end().split_inclusive('\n').map(move |whole| {
        start += whole.len();
        Line { start: start - whole.len(), text: whole.trim_end() }
    });
    std::iter::from_fn(move || {
        let top = lines.next()?;
        if !top.is_border() {
            return Some(Section::Other(top));
        }
        let mut raw = RawCodebox { top, rows: Vec::new(), bottom: None };
        for line in lines.by_ref() {
            if raw.rows.len() >= 2 && line.is_border() {
                raw.bottom = Some(line);
                break;
            }
            raw.rows.push(line);
        }
        Some(Section::RawCodebox(raw))
    })
}

/// The last codebox that starts at or before `offset`. It may also end before it.
pub fn last_codebox_up_to(source: &Source, offset: usize) -> Option<RawCodebox<'_>> {
    let codeboxes = sections(source).filter_map(Section::codebox);
    codeboxes.take_while(|raw| raw.top.start <= offset).last()
}

/// Whether every codebox in `source` is closed, so that a REPL need not wait for more lines.
pub fn is_complete(source: &Source) -> bool {
    !sections(source)
        .any(|section| matches!(section, Section::RawCodebox(RawCodebox { bottom: None, .. })))
}

/// Whether `source` has codeboxes or imports, but nothing that was meant as a main codebox.
pub fn lacks_main(source: &Source) -> bool {
    let is_named = |raw: &RawCodebox<'_>| {
        raw.rows
            .first()
            .is_some_and(|name| name.text.contains(|c: char| c != '#' && !c.is_whitespace()))
    };
    let mut has_content = false;
    for section in sections(source) {
        match section {
            Section::RawCodebox(raw) if is_named(&raw) => has_content = true,
            Section::RawCodebox(_) => return false,
            Section::Other(line) if line.is_indented_border() => return false,
            Section::Other(line) => has_content |= line.import().is_some(),
        }
    }
    has_content
}

/// A well-formed codebox.
#[derive(Clone, Debug)]
pub struct Codebox {
    pub name: String,
    pub span: Span,
    pub name_span: Span,
    pub rows: Vec<Span>,
    pub width: usize,
    /// The column under the `v`; `None` for a snippet, which starts at its left end, going east.
    pub entry: Option<usize>,
}

impl Codebox {
    /// The command that calls it; `None` for the main codebox.
    pub fn key(&self) -> Option<char> {
        self.name.chars().next()
    }

    /// A main codebox with the program text of `source` as its one row, and `@` implied after it.
    pub fn snippet(base: usize, source: &Source) -> Self {
        let code = source.text()[source.start()..].trim_end_matches('\n');
        let span = Span::new(base + source.start(), code.len());
        let width = code.chars().count() + 1;
        Self { name: String::new(), span, name_span: span, rows: vec![span], width, entry: None }
    }
}

impl RawCodebox<'_> {
    pub fn range(&self) -> Range<usize> {
        let last = self.bottom.or(self.rows.last().copied()).unwrap_or(self.top);
        self.top.start..last.range().end
    }

    /// Its entry in an outline, if it has a name row.
    pub fn definition(&self) -> Option<Definition> {
        let name = self.rows.first()?.without_walls()?.trimmed().range();
        Some(Definition { name, whole: self.range(), kind: SymbolKind::Command })
    }

    /// Reports each faulty line to `fault`, and returns the codebox if it is closed and has none.
    pub fn read(
        &self,
        base: usize,
        source: &Source,
        mut fault: impl FnMut(Fault),
    ) -> Option<Codebox> {
        let mut sound = true;
        for (number, line) in self.rows.iter().chain(&self.bottom).enumerate() {
            if let Err((error, range)) = self.check(source, *line, number == 1) {
                fault(error.with_fix(Fix::Format).at(Place::new(source, range)));
                sound = false;
                // This line is no row at all, so the box was most likely never closed.
                if !line.text.trim_start().starts_with('#') {
                    break;
                }
            }
        }
        let end = self.bottom.filter(|_| sound)?.range().end;
        let inside = |line: &Line<'_>| Span::new(base + line.start + 1, line.text.len() - 2);
        Some(Codebox {
            name: self.rows[0].inside()?.trim().into(),
            span: Span::new(base + self.top.start, end - self.top.start),
            name_span: inside(&self.rows[0]),
            rows: self.rows[2..].iter().map(inside).collect(),
            width: self.top.text.len() - 2,
            entry: Some(entry_column(self.rows[1].inside()?)?),
        })
    }

    fn check(
        &self,
        source: &Source,
        line: Line<'_>,
        is_entry: bool,
    ) -> Result<(), (Fault, Range<usize>)> {
        let width = line.text.chars().count();
        let wanted = self.top.text.len();
        let error = match line.inside() {
            None if line.text.trim_start().starts_with('#') && !line.text.starts_with('#') => {
                Diagnostic::error("this row of a codebox is indented")
                    .hint("every row must start in the first column")
            }
            None => Diagnostic::error("a row of a codebox must start and end with `#`")
                .hint("a line of only `#` opens a codebox, and the next one closes it"),
            Some(_) if width != wanted => {
                let message =
                    format!("this row is {width} characters wide, but its codebox is {wanted}");
                if let Some(tab) = line.text.find('\t') {
                    let error = Diagnostic::error(message + ": a tab counts as one character");
                    let start = line.start + tab;
                    return Err((error.hint("replace the tab with spaces"), start..start + 1));
                }
                if let Some(stray) = source.stray_byte().filter(|_| !line.text.is_ascii()) {
                    let Place { line: number, column, .. } = Place::new(source, stray..stray);
                    let cause = "read as Windows-1252, each byte counts as one character";
                    let hint =
                        format!("save the file as UTF-8; it stops being that at {number}:{column}");
                    return Err((
                        Diagnostic::error(format!("{message}: {cause}")).hint(hint),
                        line.range(),
                    ));
                }
                Diagnostic::error(message).advising(Advice::Format)
            }
            Some(inside) if is_entry && entry_column(inside).is_none() => bad_entry_row(inside),
            Some(_) => return Ok(()),
        };
        Err((error, line.range()))
    }
}

/// The column of the `v`, if `row` is one `v` among `=` signs.
pub fn entry_column(row: &str) -> Option<usize> {
    row.find('v').filter(|_| row.trim_matches('=') == "v")
}

pub fn bad_entry_row(row: &str) -> Fault {
    let stray = row.chars().find(|c| !matches!(c, '=' | 'v'));
    Diagnostic::error("the row under a codebox's name must be `=` signs and exactly one `v`")
        .maybe_hint(stray.map(|c| format!("this one holds {}", character_name(c))))
}

/// Whether a codebox opens anywhere in `source`. If none does, it can run as a snippet.
pub fn has_codebox(source: &Source) -> bool {
    sections(source)
        .any(|section| matches!(section, Section::RawCodebox(raw) if !raw.rows.is_empty()))
}
