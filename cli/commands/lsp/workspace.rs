//! The open documents, and the files around them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use esorun_toolkit::internal::editor::Document;
use esorun_toolkit::{Language, Limits, Source};
use gen_lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Uri};
use walkdir::{DirEntry, WalkDir};

use super::buffer::Buffer;
use super::client_file::ClientFile;
use super::libraries::Libraries;
use super::overlay::{Files, Overlay, plain_path, real_path};
use super::uri::{path_of, uri_of};
use crate::options::DialectArgs;

/// The most folder entries that are looked at in search of the programs that share a module.
const MAX_SEARCHED: usize = 500_000;

pub struct Workspace {
    /// The folders that the editor has open.
    pub folders: Vec<PathBuf>,
    pub libraries: Libraries,
    dialect: DialectArgs,
    /// The one that changed last comes first.
    open: Vec<Open>,
    /// Since the last [`renew`](Self::renew).
    closed: Vec<Uri>,
    files: Rc<Files>,
}

struct Open {
    uri: Uri,
    buffer: Buffer,
    source: Rc<Source>,
    /// For when neither its `#!` line nor its real name gives one.
    language: Option<&'static Language>,
    /// `None` since its text changed.
    analysis: Option<Analysis>,
}

struct Analysis {
    /// `None` if nothing names a language.
    document: Option<Rc<Document>>,
    imports: Rc<Overlay>,
}

/// A document with new findings.
pub struct Renewed {
    pub uri: Uri,
    /// `None` if it has been closed.
    pub version: Option<i32>,
}

/// The other programs that could share a module with one document.
pub struct Neighbours {
    pub documents: Vec<Rc<Document>>,
    /// Whether the search came to its end.
    pub are_all: bool,
}

impl Workspace {
    pub fn new(dialect: DialectArgs, folders: Vec<PathBuf>) -> Self {
        let base = folders.first().map(|folder| real_path(folder));
        let files = Rc::new(Files { base, open: HashMap::new() });
        let (open, closed) = Default::default();
        Self { folders, libraries: Libraries::new(), dialect, open, closed, files }
    }

    pub fn open(&mut self, item: TextDocumentItem) {
        let by_extension = Language::of(Path::new(&item.uri.0));
        let language = by_extension.or(Language::named(item.language_id.as_str()).ok());
        self.put_first(item.uri, Buffer::new(item.text, item.version), language);
    }

    /// Returns whether that document is open.
    pub fn change(&mut self, params: DidChangeTextDocumentParams) -> bool {
        let uri = params.text_document.text_document_identifier.uri;
        let Some(index) = self.open.iter().position(|open| open.uri == uri) else { return false };
        let Open { mut buffer, language, .. } = self.open.remove(index);
        params.content_changes.into_iter().for_each(|change| buffer.apply(change));
        buffer.version = params.text_document.version;
        self.put_first(uri, buffer, language);
        true
    }

    pub fn close(&mut self, uri: Uri) {
        self.open.retain(|open| open.uri != uri);
        self.closed.push(uri);
        self.list_open_files();
    }

    fn put_first(&mut self, uri: Uri, buffer: Buffer, language: Option<&'static Language>) {
        let text = buffer.program_text();
        let source = Rc::new(match path_of(&uri) {
            Some(path) => Source::new(self.files.name_for(&path), text).with_path(path),
            None => Source::new(&uri.0, text),
        });
        self.open.retain(|open| open.uri != uri);
        self.open.insert(0, Open { uri, buffer, source, language, analysis: None });
        self.list_open_files();
    }

    /// Of two buffers for one file, the one that changed last counts.
    fn list_open_files(&mut self) {
        let sources = self.open.iter().rev().map(|open| &open.source);
        let open = sources.filter_map(|it| Some((real_path(it.path()?), Rc::clone(it)))).collect();
        self.files = Rc::new(Files { base: self.files.base.clone(), open });
    }

    /// Starts afresh on each open document that has changed, or whose imports have.
    pub fn renew(&mut self) -> Vec<Renewed> {
        let mut renewed: Vec<_> =
            self.closed.drain(..).map(|uri| Renewed { uri, version: None }).collect();
        for index in 0..self.open.len() {
            let Open { uri, buffer, source, language, analysis } = &self.open[index];
            if !analysis.as_ref().is_some_and(|it| it.imports.still_holds(&self.files)) {
                renewed.push(Renewed { uri: uri.clone(), version: Some(buffer.version) });
                self.open[index].analysis = Some(self.analyse(Rc::clone(source), *language));
            }
        }
        renewed
    }

    fn analyse(&self, source: Rc<Source>, language: Option<&'static Language>) -> Analysis {
        let imports =
            Rc::new(Overlay::new(Rc::clone(&self.files), self.dialect.arguments.folders()));
        let mut options = self.dialect.arguments.options();
        options.dialect.imports = Some(imports.clone());
        Analysis { document: Document::new(source, &options, language).map(Rc::new), imports }
    }

    /// The document at `uri`, as of the last [`renew`](Self::renew). One that is not open is read.
    pub fn document(&self, uri: &Uri) -> Option<(Rc<Document>, ClientFile)> {
        let (document, buffer) = match self.open.iter().find(|open| open.uri == *uri) {
            Some(open) => (open.analysis.as_ref()?.document.clone()?, Some(&open.buffer)),
            None => (self.saved_document(&path_of(uri)?)?, None),
        };
        let file = ClientFile::new(uri.clone(), Rc::clone(document.source()), buffer);
        Some((document, file))
    }

    fn saved_document(&self, path: &Path) -> Option<Rc<Document>> {
        // Reading a pipe or a device might never end.
        let path = Some(path).filter(|path| path.is_file())?;
        let source = self.files.read(path, Limits::default().source_bytes()).ok()?;
        self.analyse(Rc::new(source), Language::of(path)).document
    }

    /// The file for a source that a document has led to.
    pub fn file(&self, source: &Rc<Source>) -> Option<ClientFile> {
        let open = self.open.iter().find(|open| open.source.name() == source.name());
        let uri = match open {
            Some(open) => open.uri.clone(),
            None if source.is_bundled() => uri_of(&self.libraries.file_for(source)?),
            None => {
                // The editor knows the file by the way that it was reached, links included.
                let (plain, real) = (plain_path(source.path()?), real_path(source.path()?));
                uri_of(if real_path(&plain) == real { &plain } else { &real })
            }
        };
        Some(ClientFile::new(uri, Rc::clone(source), open.map(|open| &open.buffer)))
    }

    /// The files that are open, those under the editor's folders, and those beside any of `sources`.
    pub fn neighbours(&self, document: &Document, sources: &[&Source]) -> Neighbours {
        let beside = sources.iter().filter_map(|source| source.path()?.parent());
        let walks = beside.map(|folder| WalkDir::new(folder).max_depth(1));
        let walks = walks.chain(self.folders.iter().map(WalkDir::new));
        let is_shown = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        let mut entries = walks.flat_map(|walk| walk.into_iter().filter_entry(is_shown)).flatten();

        let mut found: HashMap<String, Option<Rc<Document>>> = HashMap::new();
        for open in &self.open {
            let document = || open.analysis.as_ref()?.document.clone();
            found.entry(open.source.name().into()).or_insert_with(document);
        }
        for entry in entries.by_ref().take(MAX_SEARCHED) {
            if Language::of(entry.path()).is_some_and(Language::has_imports) {
                let name = self.files.name_for(entry.path());
                found.entry(name).or_insert_with(|| self.saved_document(entry.path()));
            }
        }
        found.remove(document.source().name());
        let mut documents: Vec<_> = found.into_values().flatten().collect();
        documents.sort_by(|a, b| a.source().name().cmp(b.source().name()));
        Neighbours { documents, are_all: entries.next().is_none() }
    }
}
