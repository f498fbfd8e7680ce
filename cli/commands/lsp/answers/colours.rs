//! Semantic tokens.

use std::ops::Range;

use esorun_toolkit::internal::description::{
    DefinedIn, Description, Role, SemanticToken, SymbolKind,
};
use gen_lsp_types as lsp;
use serde_json::{Value, json};

use super::{Answer, ServerState};
use crate::commands::lsp::client_file::ClientFile;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Comment,
    Number,
    String,
    Operator,
    Keyword,
    Function,
    Variable,
    Namespace,
}

/// In the order of [`Kind`].
const KINDS: [&str; 8] =
    ["comment", "number", "string", "operator", "keyword", "function", "variable", "namespace"];
const MODIFIERS: [&str; 2] = ["declaration", "defaultLibrary"];
const DECLARATION: u32 = 1 << 0;
const DEFAULT_LIBRARY: u32 = 1 << 1;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Colour {
    kind: Kind,
    modifiers: u32,
}

pub fn legend() -> Value {
    json!({ "tokenTypes": KINDS, "tokenModifiers": MODIFIERS })
}

pub fn all(
    state: &ServerState,
    params: lsp::SemanticTokensParams,
) -> Answer<Option<lsp::SemanticTokens>> {
    let found = state.workspace.document(&params.text_document.uri);
    Ok(found.map(|(document, file)| tokens(document.description(), &file, 0..usize::MAX)))
}

pub fn some(
    state: &ServerState,
    params: lsp::SemanticTokensRangeParams,
) -> Answer<Option<lsp::SemanticTokens>> {
    Ok(state.workspace.document(&params.text_document.uri).map(|(document, file)| {
        let wanted = file.offset(params.range.start)..file.offset(params.range.end);
        tokens(document.description(), &file, wanted)
    }))
}

/// Neighbours of one colour make one token, and no token goes past the end of a line.
fn tokens(
    description: &Description,
    file: &ClientFile,
    wanted: Range<usize>,
) -> lsp::SemanticTokens {
    let all = &description.tokens;
    let from_start = &all[all.partition_point(|token| token.range.end <= wanted.start)..];
    let within = &from_start[..from_start.partition_point(|it| it.range.start < wanted.end)];
    let colour = |token: &SemanticToken| colour(token, description);

    let mut data = Vec::new();
    let mut last = lsp::Position::default();
    for run in within.chunk_by(|a, b| a.range.end == b.range.start && colour(a) == colour(b)) {
        let Colour { kind, modifiers } = colour(&run[0]);
        let mut offset = run[0].range.start;
        for line in file.source.text()[offset..run[run.len() - 1].range.end].split('\n') {
            let lsp::Range { start, end } = file.range(&(offset..offset + line.len()));
            offset += line.len() + 1;
            if line.is_empty() {
                continue;
            }
            data.push(lsp::SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character
                    - if start.line == last.line { last.character } else { 0 },
                length: end.character - start.character,
                token_type: kind as u32,
                token_modifiers_bitset: modifiers,
            });
            last = start;
        }
    }
    lsp::SemanticTokens { result_id: None, data }
}

fn colour(token: &SemanticToken, description: &Description) -> Colour {
    let symbol = description.symbol_of(token);
    let kind = match (token.role, symbol.map(|symbol| symbol.kind)) {
        (Role::Comment, _) => Kind::Comment,
        (Role::Number, _) => Kind::Number,
        (Role::Text, _) => Kind::String,
        (Role::Operator, _) => Kind::Operator,
        (Role::Delimiter, _) => Kind::Keyword,
        (Role::Definition | Role::Use, Some(SymbolKind::Module)) => Kind::Namespace,
        (Role::Definition | Role::Use, Some(SymbolKind::Variable)) => Kind::Variable,
        (Role::Definition | Role::Use, _) => Kind::Function,
    };
    let modifiers = match (token.role, symbol.map(|symbol| &symbol.defined_in)) {
        (Role::Definition, _) => DECLARATION,
        (Role::Use, Some(DefinedIn::Library(_) | DefinedIn::Language)) => DEFAULT_LIBRARY,
        _ => 0,
    };
    Colour { kind, modifiers }
}
