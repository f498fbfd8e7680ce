//! Which characters coverage expects to run.

use esorun_common::Source;
use esorun_common::engine::{Code, IsCode, Role, SemanticToken};

use super::describe::describe_past_exit;
use crate::Options;

/// The operators of the top level and of all `run` lines, even those that an `#exit` hides.
pub fn code(source: &Source, options: &Options) -> Code {
    let description = describe_past_exit(source, options);
    let command = |token: &SemanticToken| {
        let is_operator = description.symbol_of(token).is_some_and(|symbol| symbol.kind.is_code());
        match token.role {
            Role::Operator | Role::Use if is_operator => Some((token.range.clone(), IsCode::Yes)),
            // A directive takes a step, which a profile shows on its name.
            Role::Delimiter => Some((token.range.clone(), IsCode::No)),
            _ => None,
        }
    };
    let commands = description.tokens.iter().filter_map(command).collect();
    let definitions = description.definitions;
    Code { source: source.clone(), commands, definitions, has_words: false }
}
