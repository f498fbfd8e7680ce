//! How much of a source is neither comment nor layout.

use esorun_common::Source;
use esorun_common::engine::{Role, SymbolKind};

use super::describe::describe;
use crate::Options;
use crate::codebox::{Section, sections};

/// The characters of the imports, the cells that are commands or text, and the one character by which
/// each codebox is called. So a box has the same size however wide it is drawn.
pub fn code_size(source: &Source, options: &Options) -> usize {
    let description = describe(source, options);
    let names = description.definitions.iter().filter(|definition| !definition.name.is_empty());
    let imports = sections(source).map(|section| match section {
        Section::Other(line) if line.import().is_some() => line.text.chars().count(),
        Section::Other(_) | Section::RawCodebox(_) => 0,
    });
    // A character that is neither a command nor text only fills the room between the paths.
    let cells = description.tokens.iter().filter(|token| match description.symbol_of(token) {
        Some(symbol) => token.role != Role::Definition && symbol.kind != SymbolKind::Module,
        None => token.role == Role::Text,
    });
    imports.sum::<usize>() + names.count() + cells.count()
}
