//! From a use to its definition, and from there to every use.
//!
//! Where there are imports, a command means the same throughout one program. So its uses are those
//! in every file of every program in which it has that meaning, modules that rely on their importer too.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use esorun_common::engine::{Home, Role, Stretch, Term, TermKind, bundled};

use super::{Document, Site};
use crate::editor::assist::help_at;

#[derive(Debug)]
pub struct Mention {
    pub site: Site,
    pub is_definition: bool,
}

impl Document {
    pub fn definition(&self, cursor: usize) -> Option<Site> {
        let (_, term) = self.subject(cursor)?;
        self.home_of(term)
    }

    /// The mentions, in this document alone, of the term at `cursor`.
    pub fn mentions(&self, cursor: usize) -> Vec<Mention> {
        let subject = self.subject(cursor).filter(|(_, term)| term.kind != TermKind::Form);
        subject.map(|(_, term)| self.mentions_of(term)).unwrap_or_default()
    }

    /// The definition of the term at `cursor`, if other files may mention it and the host should look for them.
    pub fn shared_home(&self, cursor: usize) -> Option<Site> {
        let (_, term) = self.subject(cursor)?;
        (self.modules().is_some() && term.home.is_own()).then(|| self.home_of(term))?
    }

    /// The mentions of the term at `cursor`: here, in `others`, and in the modules of each.
    pub fn references(&self, cursor: usize, others: &[Rc<Self>]) -> Vec<Mention> {
        let Some(((_, term), home)) = self.subject(cursor).zip(self.shared_home(cursor)) else {
            return self.mentions(cursor);
        };
        let documents = [self].into_iter().chain(others.iter().map(Rc::as_ref));
        let sharing = documents.filter_map(|it| Some((it, it.term_defined_at(&home, term.kind)?)));
        if term.kind == TermKind::Module {
            return sharing.flat_map(|(document, term)| document.mentions_of(term)).collect();
        }
        let sources = sharing.flat_map(|(document, _)| document.sources());
        let sources: BTreeMap<_, _> = sources.map(|source| (source.name(), source)).collect();
        let files = sources.into_values().filter_map(|source| self.module(source));
        files.flat_map(|file| file.calls(&term.name, &home)).collect()
    }

    /// The term that the cursor is on, or else just after. One with a name comes before a form.
    pub(super) fn subject(&self, cursor: usize) -> Option<(Range<usize>, &Term)> {
        let offsets = [Some(cursor), cursor.checked_sub(1)].into_iter().flatten();
        let found = offsets.filter_map(|offset| help_at(self.description(), offset));
        found.min_by_key(|(_, term)| term.kind == TermKind::Form)
    }

    pub(super) fn home_of(&self, term: &Term) -> Option<Site> {
        match &term.home {
            Home::Language => None,
            Home::Here(range) => Some(self.site(range.clone())),
            Home::Import(place) => {
                let source = Rc::clone(self.source_named(&place.file)?);
                Some(Site { source, range: place.range.clone() })
            }
            Home::Library(name) => self.in_library(name, term),
        }
    }

    /// The term of this document that has its definition at `home`, if that one counts here.
    pub(super) fn term_defined_at(&self, home: &Site, kind: TermKind) -> Option<&Term> {
        // This is far quicker than describing a document that has nothing to do with it.
        self.source_named(home.source.name())?;
        self.description()
            .terms
            .iter()
            .filter(|term| term.kind == kind)
            .find(|term| term.home.is_own() && self.home_of(term).as_ref() == Some(home))
    }

    fn in_library(&self, name: &str, term: &Term) -> Option<Site> {
        let program = self.program()?;
        let library = program.language().libraries().iter().find(|library| library.name == name)?;
        let source = Rc::new(bundled(library.file, library.source));
        let terms = program.describe_loaded(&source).terms;
        let range = terms.into_iter().find_map(|own| match own.home {
            Home::Here(range) if own.name == term.name => Some(range),
            _ => None,
        });
        Some(Site { source, range: range.unwrap_or(0..0) })
    }

    fn mentions_of(&self, term: &Term) -> Vec<Mention> {
        self.description().mentions(term).map(|stretch| self.mention(stretch)).collect()
    }

    /// The uses of `command`, whether or not this file alone defines it, and its definition at `home`.
    fn calls(&self, command: &str, home: &Site) -> Vec<Mention> {
        let is_it = |stretch: &&Stretch| match stretch.role {
            Role::Use => {
                let term = self.description().term_of(stretch);
                self.source.text()[stretch.range.clone()] == *command
                    && term.is_none_or(|term| term.kind != TermKind::Module)
            }
            Role::Definition => self.site(stretch.range.clone()) == *home,
            _ => false,
        };
        self.description().stretches.iter().filter(is_it).map(|it| self.mention(it)).collect()
    }

    fn mention(&self, stretch: &Stretch) -> Mention {
        let is_definition = stretch.role == Role::Definition;
        Mention { site: self.site(stretch.range.clone()), is_definition }
    }
}
