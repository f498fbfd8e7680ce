//! Definitions and references.

use esorun_toolkit::internal::editor::Occurrence;
use gen_lsp_types as lsp;

use super::{Answer, ServerState};

pub fn definition(
    state: &ServerState,
    params: lsp::DefinitionParams,
) -> Answer<Option<lsp::DefinitionResponse>> {
    let location = state.cursor(&params.text_document_position_params).and_then(|cursor| {
        let location = cursor.document.definition(cursor.offset)?;
        Some(state.file(&location.source, &cursor)?.location(&location.range))
    });
    Ok(location.map(|location| lsp::Definition::Location(location).into()))
}

pub fn references(
    state: &ServerState,
    params: lsp::ReferenceParams,
) -> Answer<Option<Vec<lsp::Location>>> {
    let Some(cursor) = state.cursor(&params.text_document_position_params) else { return Ok(None) };
    let neighbours = state.neighbours(&cursor).documents;
    let mut occurrences = cursor.document.references(cursor.offset, &neighbours);
    occurrences
        .retain(|occurrence| params.context.include_declaration || !occurrence.is_definition);

    let mut locations = Vec::new();
    for of_one_file in
        occurrences.chunk_by(|a, b| a.location.source.name() == b.location.source.name())
    {
        if let Some(file) = state.file(&of_one_file[0].location.source, &cursor) {
            locations.extend(
                of_one_file.iter().map(|occurrence| file.location(&occurrence.location.range)),
            );
        }
    }
    Ok(Some(locations))
}

pub fn highlights(
    state: &ServerState,
    params: lsp::DocumentHighlightParams,
) -> Answer<Option<Vec<lsp::DocumentHighlight>>> {
    let Some(cursor) = state.cursor(&params.text_document_position_params) else { return Ok(None) };
    let highlight = |occurrence: &Occurrence| lsp::DocumentHighlight {
        range: cursor.file.range(&occurrence.location.range),
        kind: None,
    };
    Ok(Some(cursor.document.occurrences(cursor.offset).iter().map(highlight).collect()))
}
