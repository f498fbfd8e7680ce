//! The commands and modules that have a meaning in one source, each with its line of help.

use std::collections::HashMap;

use esorun_common::engine::{Home, Term, TermKind};
use esorun_common::{Sources, Span};
use esorun_stdlib::commands;

use super::imports::import_line;
use crate::codebox::{Codebox, Line};
use crate::command::operators;
use crate::import::{Definitions, File, Item};

/// Lines of a comment that are read for a line of help.
const COMMENT_LINES: usize = 8;

#[derive(Debug, Default)]
pub struct Glossary {
    pub terms: Vec<Term>,
    /// Indices of `terms`.
    commands: HashMap<char, usize>,
    modules: HashMap<String, usize>,
}

impl Glossary {
    /// For the source that was loaded at `base`, along with `files`.
    pub fn new(base: usize, files: &[File], definitions: &Definitions, sources: &Sources) -> Self {
        let mut glossary = Self::default();
        for operator in operators() {
            glossary.add_command(Term::of_operator(operator));
        }
        for codebox in definitions.values().filter(|codebox| codebox.key().is_some()) {
            if let Some(term) = command(codebox, base, sources) {
                glossary.add_command(term);
            }
        }
        for item in &files[0].items {
            if let &Item::Import { span, file: Some(file) } = item
                && !files[file].source.is_bundled()
            {
                let home = Home::Import(sources.place(Span::new(files[file].base, 0)));
                let name = import_line(sources.text(span));
                glossary.add_module(Term::new(name, "a module", home));
            }
        }
        for library in commands::MERRIMENT {
            let names: Vec<_> = library.commands.iter().map(|command| command.name).collect();
            let more = library.brings.map(|other| format!(", and brings {other}"));
            let summary = format!("defines {}{}", names.join(" "), more.unwrap_or_default());
            glossary.add_module(Term::new(library.name, &summary, Home::Library(library.name)));
        }
        glossary
    }

    /// The first meaning stands, so no codebox takes the place of a base command.
    fn add_command(&mut self, mut term: Term) {
        let mut keys: Vec<_> = term.name.chars().collect();
        if let [first, '-', last] = keys[..] {
            keys = (first..=last).collect();
            term.kind = TermKind::Form;
        }
        if !keys.iter().any(|key| self.commands.contains_key(key)) {
            self.commands.extend(keys.into_iter().map(|key| (key, self.terms.len())));
            self.terms.push(term);
        }
    }

    fn add_module(&mut self, term: Term) {
        if !self.modules.contains_key(&term.name) {
            self.modules.insert(term.name.clone(), self.terms.len());
            self.terms.push(term.with_kind(TermKind::Module));
        }
    }

    pub fn command(&self, character: char) -> Option<usize> {
        self.commands.get(&character).copied()
    }

    /// The term for a line such as `{stdlib}`.
    pub fn module(&self, import: &str) -> Option<usize> {
        self.modules.get(import).copied()
    }

    /// The term of the codebox with this `name`, unless that box is never called.
    pub fn defined_at(&self, name: Line<'_>) -> Option<usize> {
        let term = self.command(name.text.chars().next()?)?;
        (self.terms[term].home == Home::Here(name.range())).then_some(term)
    }
}

/// The command that calls `codebox`. A bundled box that serves only its neighbours has no term.
fn command(codebox: &Codebox, base: usize, sources: &Sources) -> Option<Term> {
    let key = codebox.key()?;
    let (home_base, source) = sources.find(codebox.span);
    if source.is_bundled() {
        let library = commands::MERRIMENT.iter().find(|library| library.defines(key))?;
        let command = library.commands.iter().find(|command| command.name.starts_with(key))?;
        let term = Term::new(key, command.summary, Home::Library(library.name));
        return Some(term.with_effect(command.effect));
    }
    let start = codebox.name_span.range().start - home_base;
    let name = Line { start, text: sources.text(codebox.name_span) }.trimmed();
    let home = match home_base == base {
        true => Home::Here(name.range()),
        false => Home::Import(sources.place(Span::new(home_base + name.start, name.text.len()))),
    };
    let comment = last_paragraph(&source.text()[..codebox.span.range().start - home_base]);
    let summary =
        if comment.is_empty() { name.text.into() } else { format!("{}: {comment}", name.text) };
    Some(Term::new(key, &summary, home))
}

/// The lines of comment that `text` ends with, blank lines aside.
fn last_paragraph(text: &str) -> String {
    let is_comment = |text: &&str| {
        let line = Line { start: 0, text: text.trim_end() };
        !line.text.is_empty() && !line.text.starts_with('#') && line.import().is_none()
    };
    let last_first = text.trim_end().rsplit('\n').take_while(is_comment).take(COMMENT_LINES);
    let mut lines: Vec<_> = last_first.collect();
    lines.reverse();
    lines.join(" ")
}
