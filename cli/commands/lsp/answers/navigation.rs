//! Definitions and references.

use esorun_toolkit::internal::Mention;
use gen_lsp_types as lsp;

use super::{Answer, Desk};

pub fn definition(
    desk: &Desk,
    params: lsp::DefinitionParams,
) -> Answer<Option<lsp::DefinitionResponse>> {
    let location = desk.cursor(&params.text_document_position_params).and_then(|cursor| {
        let site = cursor.document.definition(cursor.offset)?;
        Some(desk.page(&site.source, &cursor)?.location(&site.range))
    });
    Ok(location.map(|location| lsp::Definition::Location(location).into()))
}

pub fn references(desk: &Desk, params: lsp::ReferenceParams) -> Answer<Option<Vec<lsp::Location>>> {
    let Some(cursor) = desk.cursor(&params.text_document_position_params) else { return Ok(None) };
    let neighbours = desk.neighbours(&cursor).documents;
    let mut mentions = cursor.document.references(cursor.offset, &neighbours);
    mentions.retain(|mention| params.context.include_declaration || !mention.is_definition);

    let mut locations = Vec::new();
    for of_one_file in mentions.chunk_by(|a, b| a.site.source.name() == b.site.source.name()) {
        if let Some(page) = desk.page(&of_one_file[0].site.source, &cursor) {
            locations.extend(of_one_file.iter().map(|mention| page.location(&mention.site.range)));
        }
    }
    Ok(Some(locations))
}

pub fn highlights(
    desk: &Desk,
    params: lsp::DocumentHighlightParams,
) -> Answer<Option<Vec<lsp::DocumentHighlight>>> {
    let Some(cursor) = desk.cursor(&params.text_document_position_params) else { return Ok(None) };
    let highlight = |mention: &Mention| lsp::DocumentHighlight {
        range: cursor.page.range(&mention.site.range),
        kind: None,
    };
    Ok(Some(cursor.document.mentions(cursor.offset).iter().map(highlight).collect()))
}
