//! Diagnostics, and their quick fixes.

use std::collections::HashMap;

use esorun_toolkit::Severity;
use esorun_toolkit::internal::editor::Finding;
use esorun_toolkit::internal::text::visible;
use gen_lsp_types as lsp;

use super::{Answer, ServerState};
use crate::commands::lsp::client_file::ClientFile;

/// The most findings that get their fixes in one answer, however much text is selected.
const MAX_FIXED: usize = 20;

/// The diagnostics of the document at `uri`. A bundled library gets none, because options such as
/// `--prelude` are not meant for it.
pub fn of(state: &ServerState, uri: &lsp::Uri) -> Option<Vec<lsp::Diagnostic>> {
    let (document, file) = state.workspace.document(uri)?;
    if state.workspace.libraries.holds(&file.source) {
        return None;
    }
    let mut modules = HashMap::new();
    let with_origin = |finding: &Finding| {
        let origin = finding.elsewhere.as_ref().and_then(|location| {
            let module = modules.entry(location.source.name().to_owned());
            let module =
                module.or_insert_with(|| state.workspace.file(&location.source)).as_ref()?;
            let message = visible(&finding.diagnostic.message).into();
            let location = module.location(&location.range);
            Some(vec![lsp::DiagnosticRelatedInformation { location, message }])
        });
        lsp::Diagnostic { related_information: origin, ..diagnostic(finding, &file) }
    };
    Some(document.findings().iter().map(with_origin).collect())
}

fn diagnostic(finding: &Finding, file: &ClientFile) -> lsp::Diagnostic {
    let severity = match finding.diagnostic.severity {
        Severity::Warning => lsp::DiagnosticSeverity::Warning,
        _ => lsp::DiagnosticSeverity::Error,
    };
    lsp::Diagnostic {
        range: file.range(&finding.range),
        severity: Some(severity),
        source: Some("esorun".into()),
        message: finding.message().into(),
        ..Default::default()
    }
}

/// The fixes for the findings at the given range. If there are none, those for the findings on its lines.
pub fn quick_fixes(
    state: &ServerState,
    params: lsp::CodeActionParams,
) -> Answer<Option<Vec<lsp::CodeActionResponse>>> {
    let Some((document, file)) = state.workspace.document(&params.text_document.uri) else {
        return Ok(None);
    };
    if !state.client.takes_code_actions {
        return Ok(None);
    }
    let kinds = [lsp::CodeActionKind::QuickFix, lsp::CodeActionKind::Empty];
    if params.context.only.is_some_and(|only| !kinds.iter().any(|kind| only.contains(kind))) {
        return Ok(None);
    }
    let touching = |from: lsp::Position, to: lsp::Position| {
        let (from, to) = (file.offset(from), file.offset(to));
        let findings = document.findings().iter();
        findings.filter(|it| it.range.start <= to && from <= it.range.end).collect::<Vec<_>>()
    };
    let lsp::Range { start, end } = params.range;
    let mut findings = touching(start, end);
    if findings.is_empty() {
        findings =
            touching(lsp::Position::new(start.line, 0), lsp::Position::new(end.line, u32::MAX));
    }

    let mut offered = Vec::new();
    let mut actions = Vec::new();
    for finding in findings.into_iter().take(MAX_FIXED) {
        for (number, fix) in document.fixes(finding).into_iter().enumerate() {
            if offered.contains(&fix) {
                continue;
            }
            actions.push(lsp::CodeActionResponse::CodeAction(lsp::CodeAction {
                title: fix.title.clone(),
                kind: Some(lsp::CodeActionKind::QuickFix),
                diagnostics: Some(vec![diagnostic(finding, &file)]),
                is_preferred: Some(number == 0),
                edit: Some(state.client.edit([(&file, &fix.changes[..])])),
                ..Default::default()
            }));
            offered.push(fix);
        }
    }
    Ok(Some(actions))
}
