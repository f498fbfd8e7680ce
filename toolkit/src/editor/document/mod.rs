//! All that an editor can ask about one source, answered alike in every language.
//!
//! A [`Document`] works each thing out when it is first asked for, and keeps it. So the host makes a
//! new one whenever the text changes, or a file that it imports. Sources are told apart by their
//! names: the host gives each file one name, however it is reached. No program is ever run.

mod findings;
mod fixes;
mod hover;
mod navigation;
mod outline;
mod rename;

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use esorun_common::Source;
use esorun_common::engine::{Change, DefinedIn, Description, Fault, Symbol, SymbolKind};
use esorun_merriment::Imported;

pub use self::findings::Finding;
pub use self::navigation::Occurrence;
pub use self::outline::OutlineEntry;
use crate::language::{Language, Modules};
use crate::options::Options;
use crate::program::{Program, describe_any_size};

/// The most bytes of source that are described. A description may take fifty times the memory of
/// its source.
const MAX_DESCRIBED: usize = 4 << 20;

#[derive(Debug)]
pub struct Document {
    source: Rc<Source>,
    /// The error is about the `#!` line.
    program: Result<Program, Fault>,
    description: OnceCell<Description>,
    findings: OnceCell<Vec<Finding>>,
    imported: OnceCell<Vec<Imported>>,
}

/// Some bytes of a document, of one of its modules, or of a bundled library.
#[derive(Clone, Debug)]
pub struct Location {
    pub source: Rc<Source>,
    pub range: Range<usize>,
}

impl PartialEq for Location {
    fn eq(&self, other: &Self) -> bool {
        self.source.name() == other.source.name() && self.range == other.range
    }
}

impl Document {
    /// The language is settled as for a [`Program`], or else is `fallback`. With none there is no document.
    pub fn new(
        source: Rc<Source>,
        options: &Options,
        fallback: Option<&'static Language>,
    ) -> Option<Self> {
        let program = match Program::new(Source::clone(&source), options) {
            Err(unnamed) if unnamed.place.is_none() => {
                let options = Options { language: Some(fallback?), ..options.clone() };
                Program::new(Source::clone(&source), &options)
            }
            settled => settled,
        };
        let (description, findings, imported) = Default::default();
        Some(Self { source, program, description, findings, imported })
    }

    pub fn source(&self) -> &Rc<Source> {
        &self.source
    }

    /// Its symbols include the modules that it could import.
    pub fn description(&self) -> &Description {
        self.description.get_or_init(|| {
            let Some(program) = self.program().filter(|_| !self.is_too_large()) else {
                return Description::default();
            };
            let mut description =
                describe_any_size(&self.source, program.language(), &program.options().dialect);
            for (_, line) in self.importable() {
                if !description.symbols.iter().any(|symbol| symbol.name == line) {
                    let module = Symbol::new(line, "a module", DefinedIn::Language);
                    description.add_symbol(module.with_kind(SymbolKind::Module));
                }
            }
            description
        })
    }

    /// What `fmt` would change, line by line.
    pub fn format(&self) -> Result<Vec<Change>, Fault> {
        let program = self.program.as_ref().map_err(Clone::clone)?;
        let Some(formatter) = program.language().formatter else { return Ok(Vec::new()) };
        let formatted = (formatter.whole)(self.source.name(), self.source.text())?;
        let mut changes = Vec::new();
        let mut start = 0;
        for (old, new) in self.source.text().split('\n').zip(formatted.split('\n')) {
            if old != new {
                changes.push(Change { range: start..start + old.len(), text: new.into() });
            }
            start += old.len() + 1;
        }
        Ok(changes)
    }

    fn is_too_large(&self) -> bool {
        self.source.text().len() > MAX_DESCRIBED
    }

    fn program(&self) -> Option<&Program> {
        self.program.as_ref().ok()
    }

    fn modules(&self) -> Option<Modules> {
        self.program()?.language().modules
    }

    fn location(&self, range: Range<usize>) -> Location {
        Location { source: Rc::clone(&self.source), range }
    }

    fn imported(&self) -> &[Imported] {
        self.imported.get_or_init(|| match self.program().zip(self.modules()) {
            Some((program, modules)) => {
                (modules.imported)(&self.source, &program.options().dialect)
            }
            None => Vec::new(),
        })
    }

    /// Its own source, and then those of its modules.
    fn sources(&self) -> impl Iterator<Item = &Rc<Source>> {
        [&self.source].into_iter().chain(self.imported().iter().map(|module| &module.source))
    }

    fn source_named(&self, name: &str) -> Option<&Rc<Source>> {
        self.sources().find(|source| source.name() == name)
    }

    /// A document for one of its modules.
    fn module(&self, source: &Rc<Source>) -> Option<Self> {
        let options = self.program()?.options();
        Self::new(Rc::clone(source), options, Some(self.program()?.language()))
    }

    /// Each name that the host offers for an import, with the line that imports it.
    fn importable(&self) -> Vec<(String, String)> {
        let host = self.program().and_then(|program| program.options().dialect.imports.as_ref());
        let Some((host, modules)) = host.zip(self.modules()) else { return Vec::new() };
        let own_name = self.source.path().and_then(|path| path.file_stem()?.to_str());
        let mut names = host.names(self.source.path());
        names.retain(|name| Some(name.as_str()) != own_name);
        let with_line = |name: String| (name.clone(), (modules.import_line)(&name));
        names.into_iter().map(with_line).collect()
    }
}
