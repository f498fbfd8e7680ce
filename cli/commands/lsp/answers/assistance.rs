//! Hover, completion and the outline.

use esorun_toolkit::internal::description::{DefinedIn, Symbol, SymbolKind};
use esorun_toolkit::internal::editor::{OutlineEntry, complete, origin};
use esorun_toolkit::internal::text::visible;
use gen_lsp_types as lsp;

use super::{Answer, Cursor, ServerState};
use crate::commands::lsp::client_file::ClientFile;
use crate::show::markdown::fenced;

pub fn hover(state: &ServerState, params: lsp::HoverParams) -> Answer<Option<lsp::Hover>> {
    let Some(cursor) = state.cursor(&params.text_document_position_params) else { return Ok(None) };
    let Some((range, text)) = cursor.document.hover(cursor.offset) else { return Ok(None) };
    let contents = match state.client.reads_markdown {
        true => {
            lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: fenced("text", &text) }
        }
        false => lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: text },
    };
    Ok(Some(lsp::Hover { contents: contents.into(), range: Some(cursor.file.range(&range)) }))
}

pub fn completion(
    state: &ServerState,
    params: lsp::CompletionParams,
) -> Answer<Option<lsp::CompletionResponse>> {
    let Some(Cursor { document, file, offset }) =
        state.cursor(&params.text_document_position_params)
    else {
        return Ok(None);
    };
    let trigger = params.context.map(|context| context.trigger_kind);
    let asked = trigger != Some(lsp::CompletionTriggerKind::TriggerCharacter);
    let Some(found) = complete(document.description(), file.source.text(), offset, asked) else {
        return Ok(None);
    };
    let range = file.range(&found.range);
    let item = |symbol: &Symbol| {
        let help = [Some(symbol.summary.clone()), origin(symbol, &file.source)];
        let help: Vec<_> = help.into_iter().flatten().filter(|part| !part.is_empty()).collect();
        lsp::CompletionItem {
            label: visible(&symbol.name).into(),
            kind: Some(completion_kind(symbol)),
            detail: Some(symbol.effect.clone()).filter(|effect| !effect.is_empty()),
            documentation: Some(visible(&help.join("; ")).into_owned().into()),
            text_edit: Some(lsp::TextEdit { range, new_text: symbol.name.clone() }.into()),
            ..Default::default()
        }
    };
    Ok(Some(found.symbols.into_iter().map(item).collect::<Vec<_>>().into()))
}

fn completion_kind(symbol: &Symbol) -> lsp::CompletionItemKind {
    match symbol.kind {
        SymbolKind::Module => lsp::CompletionItemKind::Module,
        SymbolKind::Variable => lsp::CompletionItemKind::Variable,
        _ if symbol.defined_in == DefinedIn::Language => lsp::CompletionItemKind::Operator,
        _ => lsp::CompletionItemKind::Function,
    }
}

pub fn symbols(
    state: &ServerState,
    params: lsp::DocumentSymbolParams,
) -> Answer<Option<lsp::DocumentSymbolResponse>> {
    let Some((document, file)) = state.workspace.document(&params.text_document.uri) else {
        return Ok(None);
    };
    let outline = document.outline();
    if state.client.nests_symbols {
        return Ok(Some(nested(&outline, &file).into()));
    }
    let mut flat = Vec::new();
    for outer in &outline {
        flat.push(listed(outer, None, &file));
        flat.extend(outer.inner.iter().map(|inner| listed(inner, Some(outer), &file)));
    }
    Ok(Some(flat.into()))
}

fn nested(entries: &[OutlineEntry<'_>], file: &ClientFile) -> Vec<lsp::DocumentSymbol> {
    let symbol = |entry: &OutlineEntry<'_>| {
        let range = file.range(&entry.definition.whole);
        let name = file.range(&entry.definition.name);
        let inner = Some(nested(&entry.inner, file)).filter(|inner| !inner.is_empty());
        let effect = Some(entry.effect.to_owned()).filter(|effect| !effect.is_empty());
        let kind = symbol_kind(entry);
        lsp::DocumentSymbol::new(entry.name.clone(), effect, kind, None, None, range, name, inner)
    };
    entries.iter().map(symbol).collect()
}

fn listed(
    entry: &OutlineEntry<'_>,
    outer: Option<&OutlineEntry<'_>>,
    file: &ClientFile,
) -> lsp::SymbolInformation {
    let symbol = lsp::BaseSymbolInformation {
        name: entry.name.clone(),
        kind: symbol_kind(entry),
        tags: None,
        container_name: outer.map(|outer| outer.name.clone()),
    };
    lsp::SymbolInformation::new(None, file.location(&entry.definition.whole), symbol)
}

fn symbol_kind(entry: &OutlineEntry<'_>) -> lsp::SymbolKind {
    match entry.definition.kind {
        SymbolKind::Module => lsp::SymbolKind::Module,
        SymbolKind::Variable => lsp::SymbolKind::Variable,
        SymbolKind::Command | SymbolKind::Form => lsp::SymbolKind::Function,
    }
}
