//! The toolkit's answers, in the protocol's terms. A document in no known language has none.

pub mod assistance;
mod client;
pub mod colours;
pub mod diagnostics;
pub mod edits;
pub mod navigation;

use std::rc::Rc;

use esorun_toolkit::Source;
use esorun_toolkit::internal::Document;
use gen_lsp_types::TextDocumentPositionParams;
use lsp_server::ResponseError;

pub use self::client::Client;
use super::client_file::Page;
use super::workspace::{Neighbours, Workspace};

pub type Answer<T> = Result<T, ResponseError>;

/// All that an answer is made from.
pub struct Desk {
    pub workspace: Workspace,
    pub client: Client,
}

/// A place that the editor asks about.
struct Cursor {
    document: Rc<Document>,
    page: Page,
    offset: usize,
}

impl Desk {
    fn cursor(&self, place: &TextDocumentPositionParams) -> Option<Cursor> {
        let (document, page) = self.workspace.document(&place.text_document.uri)?;
        Some(Cursor { offset: page.offset(place.position), document, page })
    }

    /// The other programs that may mention the term at `cursor`.
    fn neighbours(&self, Cursor { document, offset, .. }: &Cursor) -> Neighbours {
        let Some(home) = document.shared_home(*offset) else {
            return Neighbours { documents: Vec::new(), are_all: true };
        };
        self.workspace.neighbours(document, &[document.source(), &home.source])
    }

    /// The page for `source`, as reached from `cursor`. A file may be open under two names.
    fn page(&self, source: &Rc<Source>, cursor: &Cursor) -> Option<Page> {
        match source.name() == cursor.page.source.name() {
            true => Some(cursor.page.clone()),
            false => self.workspace.page(source),
        }
    }
}
