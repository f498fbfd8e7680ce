//! The stages of the protocol, and which function answers which message.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use anyhow::Result;
use gen_lsp_types::{self as lsp, LspNotificationMethod, LspRequestMethod};
use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

use super::answers::{
    Answer, Client, ServerState, assistance, colours, diagnostics, edits, navigation,
};
use super::transport;
use super::transport::error;
use super::uri::path_of;
use super::workspace::{Renewed, Workspace};
use crate::options::DialectArgs;
use crate::system::status::Status;

pub enum Server {
    /// It waits for `initialize`.
    Starting(DialectArgs),
    Serving(ServerState),
    /// It waits for `exit`.
    ShutDown,
}

impl Server {
    pub fn take(&mut self, message: Message) -> Result<ControlFlow<Status>> {
        match message {
            Message::Request(Request { id, method, params }) => {
                // No answer may be about older text than the editor has.
                self.publish()?;
                match catching_panics(|| self.answer(&method, params)) {
                    Ok(result) => transport::answer(&id, &result)?,
                    Err(error) => transport::refuse(&json!(id), &error)?,
                }
            }
            Message::Notification(Notification { method, .. }) if method == "exit" => {
                return Ok(ControlFlow::Break(Status::success_if(matches!(self, Self::ShutDown))));
            }
            Message::Notification(Notification { method, params }) => {
                if let Self::Serving(state) = self
                    && let Err(error) = catching_panics(|| {
                        handle_notification(&mut state.workspace, &method, params)
                    })
                {
                    log(format!("{method}: {}", error.message))?;
                }
            }
            // The server makes no requests.
            Message::Response(_) => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Sends the diagnostics of each document that has changed or been closed, and of its importers.
    pub fn publish(&mut self) -> Result<()> {
        let Self::Serving(state) = self else { return Ok(()) };
        for Renewed { uri, version } in state.workspace.renew() {
            match catching_panics(|| {
                Ok(version.and_then(|_| diagnostics::of(state, &uri)).unwrap_or_default())
            }) {
                Ok(diagnostics) => {
                    let params = lsp::PublishDiagnosticsParams { uri, version, diagnostics };
                    transport::notify::<lsp::PublishDiagnosticsNotification>(&params)?;
                }
                Err(error) => log(error.message)?,
            }
        }
        Ok(())
    }

    /// The result, as JSON.
    fn answer(&mut self, method: &str, params: Value) -> Answer<String> {
        match (&*self, method.into()) {
            (Self::Starting(dialect), LspRequestMethod::Initialize) => {
                let workspace = Workspace::new(dialect.clone(), folders(&params));
                let client = Client::new(&params["capabilities"]);
                let result = json!({
                    "capabilities": client.offer(),
                    "serverInfo": { "name": "esorun", "version": env!("CARGO_PKG_VERSION") },
                });
                *self = Self::Serving(ServerState { workspace, client });
                Ok(result.to_string())
            }
            (Self::Starting(_), _) => {
                Err(error(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Self::Serving(_), LspRequestMethod::Initialize) => {
                Err(error(ErrorCode::InvalidRequest, "the server is initialized already"))
            }
            (Self::Serving(_), LspRequestMethod::Shutdown) => {
                *self = Self::ShutDown;
                Ok(Value::Null.to_string())
            }
            (Self::Serving(state), method) => dispatch(state, method, params),
            (Self::ShutDown, _) => Err(error(ErrorCode::InvalidRequest, "the server is shut down")),
        }
    }
}

#[rustfmt::skip]
fn dispatch(state: &ServerState, method: LspRequestMethod<'_>, params: Value) -> Answer<String> {
    use LspRequestMethod::*;
    match method {
        TextDocumentHover               => ask::<lsp::HoverRequest>(assistance::hover, state, params),
        TextDocumentCompletion          => ask::<lsp::CompletionRequest>(assistance::completion, state, params),
        TextDocumentDocumentSymbol      => ask::<lsp::DocumentSymbolRequest>(assistance::symbols, state, params),
        TextDocumentDefinition          => ask::<lsp::DefinitionRequest>(navigation::definition, state, params),
        TextDocumentReferences          => ask::<lsp::ReferencesRequest>(navigation::references, state, params),
        TextDocumentDocumentHighlight   => ask::<lsp::DocumentHighlightRequest>(navigation::highlights, state, params),
        TextDocumentCodeAction          => ask::<lsp::CodeActionRequest>(diagnostics::quick_fixes, state, params),
        TextDocumentPrepareRename       => ask::<lsp::PrepareRenameRequest>(edits::prepare_rename, state, params),
        TextDocumentRename              => ask::<lsp::RenameRequest>(edits::rename, state, params),
        TextDocumentFormatting          => ask::<lsp::DocumentFormattingRequest>(edits::format, state, params),
        TextDocumentSemanticTokensFull  => ask::<lsp::SemanticTokensRequest>(colours::all, state, params),
        TextDocumentSemanticTokensRange => ask::<lsp::SemanticTokensRangeRequest>(colours::some, state, params),
        _ => Err(error(ErrorCode::MethodNotFound, "esorun does not answer this request")),
    }
}

fn ask<R: lsp::Request>(
    answer: fn(&ServerState, R::Params) -> Answer<R::Result>,
    state: &ServerState,
    params: Value,
) -> Answer<String> {
    let result = answer(state, serde_json::from_value(params).map_err(invalid)?)?;
    serde_json::to_string(&result)
        .map_err(|cause| error(ErrorCode::InternalError, cause.to_string()))
}

fn handle_notification(workspace: &mut Workspace, method: &str, params: Value) -> Answer<()> {
    match method.into() {
        LspNotificationMethod::TextDocumentDidOpen => {
            workspace.open(read::<lsp::DidOpenTextDocumentNotification>(params)?.text_document);
        }
        LspNotificationMethod::TextDocumentDidChange => {
            check_ranges(&params["contentChanges"])?;
            let change = read::<lsp::DidChangeTextDocumentNotification>(params)?;
            let is_open = workspace.change(change);
            if !is_open {
                return Err(error(ErrorCode::InvalidParams, "the document is not open"));
            }
        }
        LspNotificationMethod::TextDocumentDidClose => {
            workspace
                .close(read::<lsp::DidCloseTextDocumentNotification>(params)?.text_document.uri);
        }
        LspNotificationMethod::WorkspaceDidChangeWorkspaceFolders => {
            let removed = paths(&params["event"]["removed"]);
            workspace.folders.retain(|folder| !removed.contains(folder));
            workspace.folders.extend(paths(&params["event"]["added"]));
        }
        _ => {}
    }
    Ok(())
}

/// Without this, a change with a malformed range would be read as one with none, whose text replaces
/// the whole document.
fn check_ranges(changes: &Value) -> Answer<()> {
    for change in changes.as_array().into_iter().flatten().filter(|it| !it["range"].is_null()) {
        serde_json::from_value::<lsp::TextDocumentContentChangePartial>(change.clone())
            .map_err(invalid)?;
    }
    Ok(())
}

fn read<N: lsp::Notification>(params: Value) -> Answer<N::Params> {
    serde_json::from_value(params).map_err(invalid)
}

fn invalid(cause: serde_json::Error) -> lsp_server::ResponseError {
    error(ErrorCode::InvalidParams, cause.to_string())
}

/// The folders that `initialize` names.
fn folders(params: &Value) -> Vec<PathBuf> {
    let listed = paths(&params["workspaceFolders"]);
    if listed.is_empty() { path_in(&params["rootUri"]).into_iter().collect() } else { listed }
}

fn paths(folders: &Value) -> Vec<PathBuf> {
    folders.as_array().into_iter().flatten().filter_map(|folder| path_in(&folder["uri"])).collect()
}

fn path_in(uri: &Value) -> Option<PathBuf> {
    path_of(&lsp::Uri(uri.as_str()?.into()))
}

/// Turns a panic into an error, so that a bug costs one answer and does not end the server. The
/// panic's message has already gone to standard error.
fn catching_panics<T>(work: impl FnOnce() -> Answer<T>) -> Answer<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(error(ErrorCode::InternalError, "this is a bug in esorun")))
}

fn log(message: String) -> Result<()> {
    let params = lsp::LogMessageParams { kind: lsp::MessageType::Error, message };
    transport::notify::<lsp::LogMessageNotification>(&params)
}
