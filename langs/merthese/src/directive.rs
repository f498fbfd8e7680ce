//! Finding the IMDB directives in a source, and reading their arguments.
//!
//! Merthese has no lexer. Which characters are operators changes while a program runs, and `n` and `y`
//! take the next one as data, so the only fixed syntax is a line that starts with a directive.

use std::collections::HashSet;
use std::ops::Range;

use esorun_common::engine::{Advice, Fault, Fix, character_name};
use esorun_common::{Diagnostic, Place, Source, Span};

use crate::module::{Module, Modules};
use crate::operator::{DIRECTIVES, DirectiveKind, Op};

/// A line that is a directive. Its ranges are within the source's text.
#[derive(Clone, Debug)]
pub struct Directive {
    pub kind: DirectiveKind,
    pub summary: &'static str,
    /// The line, without white space at its end.
    pub line: Range<usize>,
    /// Where the next line starts.
    pub after: usize,
}

/// The directives from the offset `from`, which must start a line.
pub fn directives(source: &Source, from: usize) -> impl Iterator<Item = Directive> {
    let text = source.text();
    memchr::memchr_iter(b'#', &text.as_bytes()[from..]).filter_map(move |found| {
        let start = from + found;
        if start > 0 && text.as_bytes()[start - 1] != b'\n' {
            return None;
        }
        let whole = text[start..].split_inclusive('\n').next()?;
        let name = whole.split_whitespace().next()?;
        let (kind, operator) = DIRECTIVES.iter().find(|(_, operator)| operator.name == name)?;
        let line = start..start + whole.trim_end().len();
        Some(Directive { kind: *kind, summary: operator.summary, line, after: start + whole.len() })
    })
}

/// Whether every `#create` in `source` has its `#end`, so that a REPL need not wait for more lines.
pub fn is_complete(source: &Source) -> bool {
    let marks = directives(source, source.start())
        .filter(|d| matches!(d.kind, DirectiveKind::Create | DirectiveKind::End));
    marks.last().is_none_or(|last| last.kind == DirectiveKind::End)
}

impl Directive {
    pub fn span(&self, base: usize) -> Span {
        Span::new(base + self.line.start, self.line.len())
    }

    /// Its name and then its arguments, each with its range.
    pub fn words<'a>(
        &self,
        source: &'a Source,
    ) -> impl Iterator<Item = (Range<usize>, &'a str)> + use<'a> {
        let is_gap = |c: char| c.is_whitespace() || c == ',';
        let mut end = self.line.start;
        source.text()[self.line.clone()].split_inclusive(is_gap).filter_map(move |piece| {
            let start = end;
            end += piece.len();
            let word = piece.trim_end_matches(is_gap);
            (!word.is_empty()).then_some((start..start + word.len(), word))
        })
    }

    pub fn disabled_warning(&self) -> Fault {
        Diagnostic::warning(
            "this line looks like a directive, but directives are off, so it runs as code",
        )
        .advising(Advice::TurnOnDirectives)
        .with_fix(Fix::AddOption("--imdb".into()))
    }

    /// Where the program goes on after this directive: for `#create`, past its `#end`.
    pub fn end(&self, source: &Source) -> usize {
        self.closing(source).map_or(self.after, |end| end.after)
    }

    /// For a `#create`, its `#end`.
    pub fn closing(&self, source: &Source) -> Option<Self> {
        let next =
            (self.kind == DirectiveKind::Create).then(|| directives(source, self.after).next())?;
        next.filter(|next| next.kind == DirectiveKind::End)
    }

    /// For a `#create`, the operators that its module defines.
    pub fn operators(&self, base: usize, source: &Source) -> Result<Vec<(char, Op)>, Fault> {
        let unclosed = || Diagnostic::error("this `#create` has no `#end`");
        let end = self.closing(source).ok_or_else(unclosed)?;
        definitions(base, source, self.after..end.line.start)
    }

    /// Applies the directive to the modules. An error that has no position is about the directive's
    /// own line.
    pub fn apply(&self, base: usize, source: &Source, modules: &mut Modules) -> Result<(), Fault> {
        let words: Vec<_> = self.words(source).map(|(_, word)| word).collect();
        match (self.kind, &words[1..]) {
            (DirectiveKind::Extend | DirectiveKind::Retract | DirectiveKind::Create, []) => {
                Err(Diagnostic::error(format!("`{}` needs the name of a module", words[0])))
            }
            (DirectiveKind::Extend, names) => {
                names.iter().try_for_each(|name| modules.extend(name))
            }
            (DirectiveKind::Retract, names) => {
                names.iter().try_for_each(|name| modules.retract(name))
            }
            (DirectiveKind::Create, [name, chain @ ..]) if matches!(chain, [] | ["chain"]) => {
                let operators = self.operators(base, source)?;
                modules.create(Module { name: (*name).into(), chain: !chain.is_empty(), operators })
            }
            (DirectiveKind::Create, _) => {
                Err(Diagnostic::error("only `chain` may follow the name of a new module"))
            }
            (DirectiveKind::End, _) => Err(Diagnostic::error("this `#end` has no `#create`")),
            (DirectiveKind::Nikky | DirectiveKind::Exit, _) => Ok(()),
        }
    }
}

/// The operators that the lines of a module define.
fn definitions(base: usize, source: &Source, body: Range<usize>) -> Result<Vec<(char, Op)>, Fault> {
    let mut operators = Vec::new();
    let mut defined = HashSet::new();
    let mut start = body.start;
    for line in source.text()[body].split('\n') {
        let range = start..start + line.len();
        start = range.end + 1;
        let mut characters = line.trim_start().chars();
        let Some(character) = characters.next() else { continue };
        let spaced = characters.as_str().starts_with(char::is_whitespace);
        let action = characters.as_str().trim_start();
        let (verb, rest) = action.split_once(char::is_whitespace).unwrap_or((action, ""));
        let rest = Span::new(base + range.end - rest.len(), rest.len());
        let error = match verb {
            "print" | "run" if spaced && defined.insert(character) => {
                operators.push((
                    character,
                    if verb == "print" { Op::Print(rest) } else { Op::Run(rest) },
                ));
                continue;
            }
            "print" | "run" if spaced => {
                format!("this module already defines {}", character_name(character))
            }
            _ => "a line of a module is one character, then `print TEXT` or `run CODE`".into(),
        };
        return Err(Diagnostic::error(error).at(Place::new(source, range)));
    }
    Ok(operators)
}
