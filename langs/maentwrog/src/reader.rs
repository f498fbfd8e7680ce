//! Reading the top level of a program, one word at a time.

use std::rc::Rc;

use esorun_common::engine::{Fault, quoted};
use esorun_common::{Diagnostic, Source, Span};

use crate::Options;

#[derive(Clone, Debug)]
pub struct Reader {
    source: Rc<Source>,
    base: usize,
    /// The offset of the first unread byte in the source's text.
    pub offset: usize,
    classic: bool,
}

/// What a `:` reads.
#[derive(Debug)]
pub struct Definition {
    pub name: Span,
    pub body: Vec<Span>,
    /// A `:` in the body, which spoils the definition.
    pub nested: Option<Span>,
}

impl Iterator for Reader {
    type Item = Span;

    fn next(&mut self) -> Option<Span> {
        let start = self.offset_of(self.offset, |character| !self.is_blank(character));
        let end = self.offset_of(start, |character| self.is_blank(character));
        self.offset = end;
        (start < end).then(|| Span::new(self.base + start, end - start))
    }
}

impl Reader {
    pub fn new((base, source): (usize, Rc<Source>), classic: bool) -> Self {
        Self { offset: source.start(), source, base, classic }
    }

    /// The text of a word that this reader gave.
    pub fn text(&self, word: Span) -> &str {
        &self.source.text()[word.range().start - self.base..word.range().end - self.base]
    }

    /// Whether `character` parts two words. The 1993 interpreter knows only ASCII's white space.
    fn is_blank(&self, character: char) -> bool {
        character.is_whitespace() && (character.is_ascii() || !self.classic)
    }

    /// The offset of the first character from `from` on that is `wanted`, or of the end.
    fn offset_of(&self, from: usize, wanted: impl Fn(char) -> bool) -> usize {
        let rest = &self.source.text()[from..];
        from + rest.find(wanted).unwrap_or(rest.len())
    }

    /// Reads past the next `;`, and returns whether there was one.
    fn skip_to_end(&mut self) -> bool {
        while let Some(word) = self.next() {
            if self.text(word) == ";" {
                return true;
            }
        }
        false
    }

    /// Reads what follows a `rem`.
    pub fn comment(&mut self) -> Result<(), Fault> {
        let open = || unended("this comment".into());
        self.skip_to_end().then_some(()).ok_or_else(open)
    }

    /// Reads what follows a `:`.
    pub fn definition(&mut self) -> Result<Definition, Fault> {
        let name = self.next().ok_or_else(|| Diagnostic::error("`:` needs a name after it"))?;
        let mut definition = Definition { name, body: Vec::new(), nested: None };
        while let Some(word) = self.next() {
            match self.text(word) {
                ";" => return Ok(definition),
                "rem" if !self.classic => drop(self.skip_to_end()),
                ":" if !self.classic => {
                    if self.skip_to_end() {
                        return Ok(Definition { nested: Some(word), ..definition });
                    }
                }
                _ => definition.body.push(word),
            }
        }
        Err(unended(format!("the definition of {}", quoted(self.text(name)))))
    }
}

/// The step that stands for the text at `offset`, in a source that `reader` is at the start of: the
/// word there, or for the name of a definition its first word. Comments and `;` have none.
pub fn step_for(mut reader: Reader, offset: usize) -> Option<Span> {
    let is_there = |word: &Span| word.range().contains(&offset);
    while let Some(word) = reader.next() {
        match reader.text(word) {
            // The prelude's top level has run before the program starts.
            _ if is_there(&word) => return (!reader.source.is_bundled()).then_some(word),
            "rem" => reader.comment().ok()?,
            ":" => {
                let Definition { name, body, .. } = reader.definition().ok()?;
                if let Some(step) = body.into_iter().find(|word| is_there(&name) || is_there(word))
                {
                    return Some(step);
                }
            }
            _ => {}
        }
    }
    None
}

fn unended(what: String) -> Fault {
    Diagnostic::error(format!("{what} reaches the end of the file"))
        .hint("end it with `;`, which needs white space on both sides")
}

/// Whether every definition and comment in `source` is ended, so that a REPL need not wait for more.
pub fn is_complete(source: &Source, options: &Options) -> bool {
    let mut reader = Reader::new((0, Rc::new(source.clone())), options.classic);
    while let Some(word) = reader.next() {
        let ended = match reader.text(word) {
            ":" => reader.definition().is_ok(),
            "rem" => reader.comment().is_ok(),
            _ => true,
        };
        if !ended {
            return false;
        }
    }
    true
}
