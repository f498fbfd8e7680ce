//! Which words coverage expects to run.

use std::collections::HashSet;

use esorun_common::Source;
use esorun_common::engine::{Code, Definition, IsCode, SymbolKind};

use super::{Analysis, Rest};
use crate::Options;
use crate::lexer::{Lexer, Token, Word};
use crate::reader::{Item, items};

/// The words of the top level and of all bodies, even those that a `bye` hides.
pub fn code(source: &Source, options: &Options) -> Code {
    let analysis = Analysis::of(source, options);
    let all: Vec<_> = items(Lexer::of_program(source, 0, options.classic)).collect();
    let mut definitions: Vec<_> = all.iter().filter_map(word_definition).collect();
    let words = || all.iter().flat_map(words_in);
    definitions.extend(words().filter_map(variable_definition));

    // People keep notes after `bye`, so there a name that means nothing is left out.
    let own_names: HashSet<_> =
        definitions.iter().map(|definition| &source.text()[definition.name.clone()]).collect();
    let is_note = |word: &Word<'_>| match (&analysis.rest, word.token) {
        (&Rest::NeverRead(start), Token::Name(name)) if word.span.range().start >= start => {
            !own_names.contains(name)
                && !analysis.words.contains_key(name)
                && !analysis.variables.contains_key(name)
        }
        _ => false,
    };
    let commands = words().filter(|word| !is_note(word));
    let commands = commands.map(|word| (word.span.range(), IsCode::Yes)).collect();
    Code { source: source.clone(), commands, definitions, has_words: true }
}

fn words_in<'a>(item: &'a Item<'_>) -> &'a [Word<'a>] {
    match item {
        Item::Code(word) => std::slice::from_ref(word),
        _ => item.definition().map_or(&[], |definition| &definition.body),
    }
}

fn word_definition(item: &Item<'_>) -> Option<Definition> {
    let definition = item.definition()?;
    let last = definition.end.unwrap_or(definition.body.last().unwrap_or(&definition.name).span);
    let whole = item.start().range().start..last.range().end;
    Some(Definition { name: definition.name.span.range(), whole, kind: SymbolKind::Command })
}

fn variable_definition(word: &Word<'_>) -> Option<Definition> {
    let whole = word.span.range();
    let name = whole.start + 1..whole.end;
    let definition = Definition { name, whole, kind: SymbolKind::Variable };
    matches!(word.token, Token::Declare(_)).then_some(definition)
}
