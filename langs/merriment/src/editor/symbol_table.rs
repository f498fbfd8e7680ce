//! The commands and modules that have a meaning in one source, each with its line of help.

use std::collections::HashMap;

use esorun_common::engine::{DefinedIn, Symbol, SymbolKind};
use esorun_common::{Sources, Span};
use esorun_stdlib::commands;

use crate::codebox::{Codebox, Line};
use crate::command::operators;
use crate::import::{Definitions, File, Item, import_line};

/// The most lines of a comment that are read for a line of help.
const COMMENT_LINES: usize = 8;

#[derive(Debug, Default)]
pub struct SymbolTable {
    pub symbols: Vec<Symbol>,
    /// Indices of `symbols`.
    commands: HashMap<char, usize>,
    modules: HashMap<String, usize>,
}

impl SymbolTable {
    /// For the source that was loaded at `base`, along with `files`.
    pub fn new(base: usize, files: &[File], definitions: &Definitions, sources: &Sources) -> Self {
        let mut symbol_table = Self::default();
        for operator in operators() {
            symbol_table.add_command(Symbol::of_operator(operator));
        }
        for codebox in definitions.values().filter(|codebox| codebox.key().is_some()) {
            if let Some(symbol) = command(codebox, base, sources) {
                symbol_table.add_command(symbol);
            }
        }
        for item in &files[0].items {
            if let &Item::Import { span, file: Some(file) } = item
                && !files[file].source.is_bundled()
            {
                let defined_in = DefinedIn::Import(sources.place(Span::new(files[file].base, 0)));
                let name = import_line(sources.text(span));
                symbol_table.add_module(Symbol::new(name, "a module", defined_in));
            }
        }
        for library in commands::MERRIMENT {
            let names: Vec<_> = library.commands.iter().map(|command| command.name).collect();
            let more = library.brings.map(|other| format!(", and brings {other}"));
            let summary = format!("defines {}{}", names.join(" "), more.unwrap_or_default());
            symbol_table.add_module(Symbol::new(
                library.name,
                &summary,
                DefinedIn::Library(library.name),
            ));
        }
        symbol_table
    }

    /// The first meaning stands, so no codebox takes the place of a base command.
    fn add_command(&mut self, mut symbol: Symbol) {
        let mut keys: Vec<_> = symbol.name.chars().collect();
        if let [first, '-', last] = keys[..] {
            keys = (first..=last).collect();
            symbol.kind = SymbolKind::Form;
        }
        if !keys.iter().any(|key| self.commands.contains_key(key)) {
            self.commands.extend(keys.into_iter().map(|key| (key, self.symbols.len())));
            self.symbols.push(symbol);
        }
    }

    fn add_module(&mut self, symbol: Symbol) {
        if !self.modules.contains_key(&symbol.name) {
            self.modules.insert(symbol.name.clone(), self.symbols.len());
            self.symbols.push(symbol.with_kind(SymbolKind::Module));
        }
    }

    pub fn command(&self, character: char) -> Option<usize> {
        self.commands.get(&character).copied()
    }

    /// The symbol for a line such as `{stdlib}`.
    pub fn module(&self, import: &str) -> Option<usize> {
        self.modules.get(import).copied()
    }

    /// The symbol of the codebox with this `name`, unless that box is never called.
    pub fn defined_at(&self, name: Line<'_>) -> Option<usize> {
        let symbol = self.command(name.text.chars().next()?)?;
        (self.symbols[symbol].defined_in == DefinedIn::Here(name.range())).then_some(symbol)
    }
}

/// The symbol for the command that calls `codebox`. A bundled box that is only a helper within its
/// module has none.
fn command(codebox: &Codebox, base: usize, sources: &Sources) -> Option<Symbol> {
    let key = codebox.key()?;
    let (file_base, source) = sources.find(codebox.span);
    if source.is_bundled() {
        let library = commands::MERRIMENT.iter().find(|library| library.defines(key))?;
        let command = library.commands.iter().find(|command| command.name.starts_with(key))?;
        let symbol = Symbol::new(key, command.summary, DefinedIn::Library(library.name));
        return Some(symbol.with_effect(command.effect));
    }
    let start = codebox.name_span.range().start - file_base;
    let name = Line { start, text: sources.text(codebox.name_span) }.trimmed();
    let defined_in = match file_base == base {
        true => DefinedIn::Here(name.range()),
        false => {
            DefinedIn::Import(sources.place(Span::new(file_base + name.start, name.text.len())))
        }
    };
    let comment = last_paragraph(&source.text()[..codebox.span.range().start - file_base]);
    let summary =
        if comment.is_empty() { name.text.into() } else { format!("{}: {comment}", name.text) };
    Some(Symbol::new(key, &summary, defined_in))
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
