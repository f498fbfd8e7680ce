//! The editor's capabilities, and the server's.
//!
//! Both are handled as plain JSON. Editors get parts of their long list wrong, which typed parsing
//! would refuse, and those types are slow to compile.

use esorun_toolkit::internal::editor::Change;
use gen_lsp_types as lsp;
use serde_json::{Value, json};

use super::colours;
use crate::commands::lsp::client_file::ClientFile;

/// After these, an import or a directive can be completed.
const TRIGGERS: [&str; 2] = ["{", "#"];
const INCREMENTAL_CHANGES: u32 = 2;

pub struct Client {
    pub reads_markdown: bool,
    pub nests_symbols: bool,
    /// Whether it takes a code action that holds its own edit. The server has no other kind.
    pub takes_code_actions: bool,
    takes_versioned_edits: bool,
    prepares_renames: bool,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let can = &capabilities["textDocument"];
        let formats = can["hover"]["contentFormat"].as_array();
        Self {
            reads_markdown: formats.is_some_and(|formats| formats.contains(&json!("markdown"))),
            nests_symbols: can["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            takes_code_actions: can["codeAction"]["codeActionLiteralSupport"].is_object(),
            takes_versioned_edits: capabilities["workspace"]["workspaceEdit"]["documentChanges"]
                == true,
            prepares_renames: can["rename"]["prepareSupport"] == true,
        }
    }

    /// The changes to some files, as one edit. Where it can, it names the version of each open file,
    /// so that the editor refuses it if the user has typed meanwhile.
    pub fn edit<'a>(
        &self,
        files: impl IntoIterator<Item = (&'a ClientFile, &'a [Change])>,
    ) -> lsp::WorkspaceEdit {
        let files = files.into_iter();
        if !self.takes_versioned_edits {
            let changes = files.map(|(file, changes)| (file.uri.clone(), file.edits(changes)));
            return lsp::WorkspaceEdit { changes: Some(changes.collect()), ..Default::default() };
        }
        let versioned = files.map(|(file, changes)| {
            let text_document = lsp::OptionalVersionedTextDocumentIdentifier {
                version: file.version,
                text_document_identifier: lsp::TextDocumentIdentifier { uri: file.uri.clone() },
            };
            let edits = file.edits(changes).into_iter().map(Into::into).collect();
            lsp::TextDocumentEdit { text_document, edits }.into()
        });
        lsp::WorkspaceEdit { document_changes: Some(versioned.collect()), ..Default::default() }
    }

    /// The server's capabilities.
    pub fn offer(&self) -> Value {
        let rename = match self.prepares_renames {
            true => json!({ "prepareProvider": true }),
            false => json!(true),
        };
        let code_actions = match self.takes_code_actions {
            true => json!({ "codeActionKinds": ["quickfix"] }),
            false => json!(false),
        };
        json!({
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL_CHANGES },
            "hoverProvider": true,
            "completionProvider": { "triggerCharacters": TRIGGERS },
            "documentSymbolProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "codeActionProvider": code_actions,
            "renameProvider": rename,
            "documentFormattingProvider": true,
            "semanticTokensProvider": { "legend": colours::legend(), "full": true, "range": true },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        })
    }
}
