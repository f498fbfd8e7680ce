//! The list of a document's definitions.

use std::cmp::Reverse;

use esorun_common::engine::{Home, Symbol, visible};

use super::Document;

/// What the place where a program starts is called.
const MAIN: &str = "main";

#[derive(Debug)]
pub struct Heading<'a> {
    pub symbol: &'a Symbol,
    pub name: String,
    /// Its stack effect, if that is known.
    pub effect: &'a str,
    /// All the definitions within it, however deep. These have none of their own.
    pub inner: Vec<Self>,
}

impl Document {
    pub fn outline(&self) -> Vec<Heading<'_>> {
        let mut symbols: Vec<_> = self.description().symbols.iter().collect();
        symbols.sort_by_key(|symbol| (symbol.whole.start, Reverse(symbol.whole.end)));
        let mut outline: Vec<Heading<'_>> = Vec::new();
        for heading in symbols.into_iter().map(|symbol| self.heading(symbol)) {
            match outline.last_mut() {
                Some(outer) if heading.symbol.whole.end <= outer.symbol.whole.end => {
                    outer.inner.push(heading);
                }
                _ => outline.push(heading),
            }
        }
        outline
    }

    fn heading<'a>(&'a self, symbol: &'a Symbol) -> Heading<'a> {
        let description = self.description();
        let term = description.stretch_at(symbol.name.start).and_then(|it| description.term_of(it));
        let term = term.filter(|term| term.home == Home::Here(symbol.name.clone()));
        let name = match &self.source.text()[symbol.name.clone()] {
            "" => MAIN.into(),
            name => visible(name).into(),
        };
        Heading { symbol, name, effect: term.map_or("", |term| &term.effect), inner: Vec::new() }
    }
}
