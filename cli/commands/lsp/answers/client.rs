//! The editor's capabilities, and the server's.
//!
//! Both are handled as plain JSON. Editors get parts of their long list wrong, which typed parsing
//! would refuse, and those types are slow to compile.

use serde_json::{Value, json};

use super::colours;

/// After these, an import or a directive can be completed.
const TRIGGERS: [&str; 2] = ["{", "#"];
const INCREMENTAL_CHANGES: u32 = 2;

pub struct Client {
    pub reads_markdown: bool,
    pub nests_symbols: bool,
    prepares_renames: bool,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let can = &capabilities["textDocument"];
        let formats = can["hover"]["contentFormat"].as_array();
        Self {
            reads_markdown: formats.is_some_and(|formats| formats.contains(&json!("markdown"))),
            nests_symbols: can["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            prepares_renames: can["rename"]["prepareSupport"] == true,
        }
    }

    /// The server's capabilities.
    pub fn offer(&self) -> Value {
        let rename = match self.prepares_renames {
            true => json!({ "prepareProvider": true }),
            false => json!(true),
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
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "renameProvider": rename,
            "documentFormattingProvider": true,
            "semanticTokensProvider": { "legend": colours::legend(), "full": true, "range": true },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        })
    }
}
