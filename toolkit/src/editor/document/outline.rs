//! The list of a document's definitions.

use std::cmp::Reverse;

use esorun_common::engine::{DefinedIn, Definition, visible};

use super::Document;

/// What the place where a program starts is called.
const MAIN: &str = "main";

#[derive(Debug)]
pub struct OutlineEntry<'a> {
    pub definition: &'a Definition,
    pub name: String,
    /// Its stack effect, if that is known.
    pub effect: &'a str,
    /// All the definitions within it, however deep. These have none of their own.
    pub inner: Vec<Self>,
}

impl Document {
    pub fn outline(&self) -> Vec<OutlineEntry<'_>> {
        let mut definitions: Vec<_> = self.description().definitions.iter().collect();
        definitions
            .sort_by_key(|definition| (definition.whole.start, Reverse(definition.whole.end)));
        let mut outline: Vec<OutlineEntry<'_>> = Vec::new();
        for entry in definitions.into_iter().map(|definition| self.entry(definition)) {
            match outline.last_mut() {
                Some(outer) if entry.definition.whole.end <= outer.definition.whole.end => {
                    outer.inner.push(entry);
                }
                _ => outline.push(entry),
            }
        }
        outline
    }

    fn entry<'a>(&'a self, definition: &'a Definition) -> OutlineEntry<'a> {
        let description = self.description();
        let symbol =
            description.token_at(definition.name.start).and_then(|it| description.symbol_of(it));
        let symbol =
            symbol.filter(|symbol| symbol.defined_in == DefinedIn::Here(definition.name.clone()));
        let name = match &self.source.text()[definition.name.clone()] {
            "" => MAIN.into(),
            name => visible(name).into(),
        };
        OutlineEntry {
            definition,
            name,
            effect: symbol.map_or("", |symbol| &symbol.effect),
            inner: Vec::new(),
        }
    }
}
