//! The toolkit's answers, in the protocol's terms. A document in no known language has none.

pub mod assistance;
mod client;
pub mod colours;
pub mod diagnostics;
pub mod edits;
pub mod navigation;

use std::rc::Rc;

use esorun_toolkit::Source;
use esorun_toolkit::internal::editor::Document;
use gen_lsp_types::TextDocumentPositionParams;
use lsp_server::ResponseError;

pub use self::client::Client;
use super::client_file::ClientFile;
use super::workspace::{Neighbours, Workspace};

pub type Answer<T> = Result<T, ResponseError>;

/// All that an answer is made from.
pub struct ServerState {
    pub workspace: Workspace,
    pub client: Client,
}

/// A place that the editor asks about.
struct Cursor {
    document: Rc<Document>,
    file: ClientFile,
    offset: usize,
}

impl ServerState {
    fn cursor(&self, place: &TextDocumentPositionParams) -> Option<Cursor> {
        let (document, file) = self.workspace.document(&place.text_document.uri)?;
        Some(Cursor { offset: file.offset(place.position), document, file })
    }

    /// The other programs that may mention the symbol at `cursor`.
    fn neighbours(&self, Cursor { document, offset, .. }: &Cursor) -> Neighbours {
        let Some(definition) = document.shared_definition(*offset) else {
            return Neighbours { documents: Vec::new(), are_all: true };
        };
        self.workspace.neighbours(document, &[document.source(), &definition.source])
    }

    /// The editor's file for `source`. A file may be open under two names, and then the one that
    /// `cursor` is in wins.
    fn file(&self, source: &Rc<Source>, cursor: &Cursor) -> Option<ClientFile> {
        match source.name() == cursor.file.source.name() {
            true => Some(cursor.file.clone()),
            false => self.workspace.file(source),
        }
    }
}
