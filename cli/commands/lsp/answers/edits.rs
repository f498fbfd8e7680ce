//! Renaming and formatting. A refusal is an error, whose message the editor shows.

use esorun_toolkit::internal::message::{Fault, summary};
use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, ResponseError};

use super::{Answer, Cursor, ServerState};
use crate::commands::lsp::transport::error;

pub fn prepare_rename(
    state: &ServerState,
    params: lsp::PrepareRenameParams,
) -> Answer<Option<lsp::PrepareRenameResult>> {
    let cursor = own_cursor(state, &params.text_document_position_params)?;
    let (range, placeholder) = cursor.document.renamable(cursor.offset).map_err(unsafe_rename)?;
    Ok(Some(lsp::PrepareRenamePlaceholder { range: cursor.file.range(&range), placeholder }.into()))
}

pub fn rename(
    state: &ServerState,
    params: lsp::RenameParams,
) -> Answer<Option<lsp::WorkspaceEdit>> {
    let cursor = own_cursor(state, &params.text_document_position_params)?;
    let neighbours = state.neighbours(&cursor);
    if !neighbours.are_all {
        return Err(no_rename("the open folders are too large to search; open a smaller one"));
    }
    let renamed = cursor.document.rename(cursor.offset, &params.new_name, &neighbours.documents);
    let mut edits = Vec::new();
    for (source, changes) in renamed.map_err(unsafe_rename)? {
        let file = state.file(&source, &cursor).ok_or_else(|| no_rename("a file has no path"))?;
        edits.push((file, changes));
    }
    Ok(Some(state.client.edit(edits.iter().map(|(file, changes)| (file, &changes[..])))))
}

/// The cursor, if it is in a program of the user's.
fn own_cursor(state: &ServerState, place: &lsp::TextDocumentPositionParams) -> Answer<Cursor> {
    let cursor =
        state.cursor(place).ok_or_else(|| no_rename("nothing names this file's language"))?;
    match state.workspace.libraries.holds(&cursor.file.source) {
        true => Err(no_rename("this file is a copy of a bundled library")),
        false => Ok(cursor),
    }
}

fn unsafe_rename(reason: Fault) -> ResponseError {
    no_rename(&summary(&reason))
}

fn no_rename(reason: &str) -> ResponseError {
    error(ErrorCode::RequestFailed, format!("cannot rename: {reason}"))
}

pub fn format(
    state: &ServerState,
    params: lsp::DocumentFormattingParams,
) -> Answer<Option<Vec<lsp::TextEdit>>> {
    let Some((document, file)) = state.workspace.document(&params.text_document.uri) else {
        return Ok(None);
    };
    match document.format() {
        Ok(changes) => Ok(Some(file.edits(&changes))),
        Err(refusal) => Err(error(ErrorCode::RequestFailed, summary(&refusal))),
    }
}
