//! From a use to its definition, and from there to every use.
//!
//! In a language with imports, a command means the same throughout one program. So its uses are
//! sought in every file of every program in which it has that meaning. That includes modules which
//! use the command without importing it themselves.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use esorun_common::engine::{DefinedIn, Role, SemanticToken, Symbol, SymbolKind, bundled};

use super::{Document, Location};
use crate::editor::assist::help_at;

#[derive(Debug)]
pub struct Occurrence {
    pub location: Location,
    pub is_definition: bool,
}

impl Document {
    pub fn definition(&self, cursor: usize) -> Option<Location> {
        let (_, symbol) = self.symbol_at(cursor)?;
        self.definition_of(symbol)
    }

    /// The occurrences, in this document alone, of the symbol at `cursor`.
    pub fn occurrences(&self, cursor: usize) -> Vec<Occurrence> {
        let symbol_at =
            self.symbol_at(cursor).filter(|(_, symbol)| symbol.kind != SymbolKind::Form);
        symbol_at.map(|(_, symbol)| self.occurrences_of(symbol)).unwrap_or_default()
    }

    /// The definition of the symbol at `cursor`, if other files may mention it and the host should look for them.
    pub fn shared_definition(&self, cursor: usize) -> Option<Location> {
        let (_, symbol) = self.symbol_at(cursor)?;
        (self.modules().is_some() && symbol.defined_in.is_own())
            .then(|| self.definition_of(symbol))?
    }

    /// The occurrences of the symbol at `cursor`: here, in `others`, and in the modules of each.
    pub fn references(&self, cursor: usize, others: &[Rc<Self>]) -> Vec<Occurrence> {
        let Some(((_, symbol), definition)) =
            self.symbol_at(cursor).zip(self.shared_definition(cursor))
        else {
            return self.occurrences(cursor);
        };
        let documents = [self].into_iter().chain(others.iter().map(Rc::as_ref));
        let sharing =
            documents.filter_map(|it| Some((it, it.symbol_defined_at(&definition, symbol.kind)?)));
        if symbol.kind == SymbolKind::Module {
            return sharing
                .flat_map(|(document, symbol)| document.occurrences_of(symbol))
                .collect();
        }
        let sources = sharing.flat_map(|(document, _)| document.sources());
        let sources: BTreeMap<_, _> = sources.map(|source| (source.name(), source)).collect();
        let files = sources.into_values().filter_map(|source| self.module(source));
        files.flat_map(|file| file.calls(&symbol.name, &definition)).collect()
    }

    /// The symbol that the cursor is on, or else just after. Between a prefix and a name, the name
    /// wins.
    pub(super) fn symbol_at(&self, cursor: usize) -> Option<(Range<usize>, &Symbol)> {
        let offsets = [Some(cursor), cursor.checked_sub(1)].into_iter().flatten();
        let found = offsets.filter_map(|offset| help_at(self.description(), offset));
        found.min_by_key(|(_, symbol)| symbol.kind == SymbolKind::Form)
    }

    pub(super) fn definition_of(&self, symbol: &Symbol) -> Option<Location> {
        match &symbol.defined_in {
            DefinedIn::Language => None,
            DefinedIn::Here(range) => Some(self.location(range.clone())),
            DefinedIn::Import(place) => {
                let source = Rc::clone(self.source_named(&place.file)?);
                Some(Location { source, range: place.range.clone() })
            }
            DefinedIn::Library(name) => self.in_library(name, symbol),
        }
    }

    /// This document's symbol that is defined at `definition`. It is `None` if that definition has
    /// no effect here.
    pub(super) fn symbol_defined_at(
        &self,
        definition: &Location,
        kind: SymbolKind,
    ) -> Option<&Symbol> {
        // A document that does not load that file cannot have the symbol. Checking that is far
        // quicker than describing the document.
        self.source_named(definition.source.name())?;
        self.description().symbols.iter().filter(|symbol| symbol.kind == kind).find(|symbol| {
            symbol.defined_in.is_own() && self.definition_of(symbol).as_ref() == Some(definition)
        })
    }

    fn in_library(&self, name: &str, symbol: &Symbol) -> Option<Location> {
        let program = self.program()?;
        let library = program.language().libraries().iter().find(|library| library.name == name)?;
        let source = Rc::new(bundled(library.file, library.source));
        let symbols = program.describe_loaded(&source).symbols;
        let range = symbols.into_iter().find_map(|own| match own.defined_in {
            DefinedIn::Here(range) if own.name == symbol.name => Some(range),
            _ => None,
        });
        Some(Location { source, range: range.unwrap_or(0..0) })
    }

    fn occurrences_of(&self, symbol: &Symbol) -> Vec<Occurrence> {
        self.description().occurrences(symbol).map(|token| self.occurrence(token)).collect()
    }

    /// The uses of `command` in this document, and its definition if that is here. A use counts
    /// even if this file does not define the command by itself.
    fn calls(&self, command: &str, definition: &Location) -> Vec<Occurrence> {
        let is_it = |token: &&SemanticToken| match token.role {
            Role::Use => {
                let symbol = self.description().symbol_of(token);
                self.source.text()[token.range.clone()] == *command
                    && symbol.is_none_or(|symbol| symbol.kind != SymbolKind::Module)
            }
            Role::Definition => self.location(token.range.clone()) == *definition,
            _ => false,
        };
        self.description().tokens.iter().filter(is_it).map(|it| self.occurrence(it)).collect()
    }

    fn occurrence(&self, token: &SemanticToken) -> Occurrence {
        let is_definition = token.role == Role::Definition;
        Occurrence { location: self.location(token.range.clone()), is_definition }
    }
}
