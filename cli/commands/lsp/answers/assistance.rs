//! Hover, completion and the outline.

use esorun_toolkit::internal::{Heading, Home, Term, TermKind, complete, origin, visible};
use gen_lsp_types as lsp;

use super::{Answer, Cursor, Desk};
use crate::commands::lsp::client_file::Page;
use crate::show::markdown::fenced;

pub fn hover(desk: &Desk, params: lsp::HoverParams) -> Answer<Option<lsp::Hover>> {
    let Some(cursor) = desk.cursor(&params.text_document_position_params) else { return Ok(None) };
    let Some((range, text)) = cursor.document.hover(cursor.offset) else { return Ok(None) };
    let contents = match desk.client.reads_markdown {
        true => {
            lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: fenced("text", &text) }
        }
        false => lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: text },
    };
    Ok(Some(lsp::Hover { contents: contents.into(), range: Some(cursor.page.range(&range)) }))
}

pub fn completion(
    desk: &Desk,
    params: lsp::CompletionParams,
) -> Answer<Option<lsp::CompletionResponse>> {
    let Some(Cursor { document, page, offset }) =
        desk.cursor(&params.text_document_position_params)
    else {
        return Ok(None);
    };
    let trigger = params.context.map(|context| context.trigger_kind);
    let asked = trigger != Some(lsp::CompletionTriggerKind::TriggerCharacter);
    let Some(found) = complete(document.description(), page.source.text(), offset, asked) else {
        return Ok(None);
    };
    let range = page.range(&found.range);
    let item = |term: &Term| {
        let help = [Some(term.summary.clone()), origin(term, &page.source)];
        let help: Vec<_> = help.into_iter().flatten().filter(|part| !part.is_empty()).collect();
        lsp::CompletionItem {
            label: visible(&term.name).into(),
            kind: Some(completion_kind(term)),
            detail: Some(term.effect.clone()).filter(|effect| !effect.is_empty()),
            documentation: Some(visible(&help.join("; ")).into_owned().into()),
            text_edit: Some(lsp::TextEdit { range, new_text: term.name.clone() }.into()),
            ..Default::default()
        }
    };
    Ok(Some(found.terms.into_iter().map(item).collect::<Vec<_>>().into()))
}

fn completion_kind(term: &Term) -> lsp::CompletionItemKind {
    match term.kind {
        TermKind::Module => lsp::CompletionItemKind::Module,
        TermKind::Variable => lsp::CompletionItemKind::Variable,
        _ if term.home == Home::Language => lsp::CompletionItemKind::Operator,
        _ => lsp::CompletionItemKind::Function,
    }
}

pub fn symbols(
    desk: &Desk,
    params: lsp::DocumentSymbolParams,
) -> Answer<Option<lsp::DocumentSymbolResponse>> {
    let Some((document, page)) = desk.workspace.document(&params.text_document.uri) else {
        return Ok(None);
    };
    let outline = document.outline();
    if desk.client.nests_symbols {
        return Ok(Some(nested(&outline, &page).into()));
    }
    let mut flat = Vec::new();
    for outer in &outline {
        flat.push(listed(outer, None, &page));
        flat.extend(outer.inner.iter().map(|inner| listed(inner, Some(outer), &page)));
    }
    Ok(Some(flat.into()))
}

fn nested(headings: &[Heading<'_>], page: &Page) -> Vec<lsp::DocumentSymbol> {
    let symbol = |heading: &Heading<'_>| {
        let range = page.range(&heading.symbol.whole);
        let name = page.range(&heading.symbol.name);
        let inner = Some(nested(&heading.inner, page)).filter(|inner| !inner.is_empty());
        let effect = Some(heading.effect.to_owned()).filter(|effect| !effect.is_empty());
        let kind = symbol_kind(heading);
        lsp::DocumentSymbol::new(heading.name.clone(), effect, kind, None, None, range, name, inner)
    };
    headings.iter().map(symbol).collect()
}

fn listed(
    heading: &Heading<'_>,
    outer: Option<&Heading<'_>>,
    page: &Page,
) -> lsp::SymbolInformation {
    let symbol = lsp::BaseSymbolInformation {
        name: heading.name.clone(),
        kind: symbol_kind(heading),
        tags: None,
        container_name: outer.map(|outer| outer.name.clone()),
    };
    lsp::SymbolInformation::new(None, page.location(&heading.symbol.whole), symbol)
}

fn symbol_kind(heading: &Heading<'_>) -> lsp::SymbolKind {
    match heading.symbol.kind {
        TermKind::Module => lsp::SymbolKind::Module,
        TermKind::Variable => lsp::SymbolKind::Variable,
        TermKind::Command | TermKind::Form => lsp::SymbolKind::Function,
    }
}
