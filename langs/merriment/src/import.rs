//! Following imports, and deciding which codebox each command calls.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use esorun_common::engine::{Advice, Core, Fault, MAX_FINDINGS, bundled, quoted};
use esorun_common::{Diagnostic, Source, Span};

use crate::codebox::{Codebox, Line, Section, sections};

/// The most files that the message about a cycle names.
const LISTED_FILES: usize = 8;

/// The host's way to a program's own modules. The bundled ones are tried after it.
pub trait Imports: Debug {
    /// The file for `{name}`, as imported from the file `importer`.
    fn find(&self, name: &str, importer: Option<&Path>) -> Option<PathBuf>;

    /// A path that is the same for every way of naming one file.
    fn identify(&self, path: &Path) -> PathBuf {
        path.into()
    }

    /// Reads a file that `find` gave. Reading may stop once more than `limit` bytes are in.
    fn read(&self, path: &Path, limit: usize) -> Result<Source, Box<Diagnostic>>;

    /// The names that `find` would accept, for suggestions.
    fn names(&self, _importer: Option<&Path>) -> Vec<String> {
        Vec::new()
    }
}

/// The codebox for each command, and for `None` the main one.
pub type Definitions = BTreeMap<Option<char>, Rc<Codebox>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Identity {
    File(PathBuf),
    Bundled(&'static str),
}

#[derive(Debug)]
pub enum Item {
    Codebox(Rc<Codebox>),
    /// `file` is filled in once the import has been followed.
    Import {
        span: Span,
        file: Option<usize>,
    },
}

#[derive(Debug)]
pub struct File {
    pub source: Rc<Source>,
    pub base: usize,
    pub items: Vec<Item>,
    /// The program's own import that first led to this file.
    pub through: Option<Span>,
    /// Whether its imports are being followed right now.
    open: bool,
}

/// A file in the chain of those whose imports are being followed.
#[derive(Clone, Copy, Debug)]
struct Link {
    file: usize,
    /// The item to look at next.
    next: usize,
}

/// Reads a program and everything that it imports.
#[derive(Debug)]
pub struct Loader<'a> {
    core: &'a mut Core,
    imports: Option<&'a dyn Imports>,
    known: HashMap<Identity, usize>,
    /// The program itself comes first.
    pub files: Vec<File>,
    pub errors: Vec<Fault>,
}

impl<'a> Loader<'a> {
    /// Loading goes on past an error, so that `errors` has them all.
    pub fn load(
        core: &'a mut Core,
        imports: Option<&'a dyn Imports>,
        source: Source,
    ) -> Result<Self, Fault> {
        let identity = imports.zip(source.path()).map(|(host, path)| host.identify(path));
        let known = identity.into_iter().map(|path| (Identity::File(path), 0)).collect();
        let mut loader = Self { core, imports, known, files: Vec::new(), errors: Vec::new() };
        let mut chain = vec![Link { file: loader.parse(source)?, next: 0 }];
        // A line that a file repeats is sought only once.
        let mut followed = HashMap::new();
        while let Some(link) = chain.last_mut() {
            let Link { file, next: index } = *link;
            link.next += 1;
            match loader.files[file].items.get(index) {
                Some(Item::Codebox(_)) => {}
                Some(&Item::Import { span, .. }) if loader.errors.len() < MAX_FINDINGS => {
                    let line = (file, loader.core.sources.text(span).to_owned());
                    match followed
                        .get(&line)
                        .copied()
                        .map_or_else(|| loader.follow(span, &mut chain), Ok)
                    {
                        Ok(found) => {
                            followed.insert(line, found);
                            loader.files[file].items[index] =
                                Item::Import { span, file: Some(found) }
                        }
                        Err(error) if error.place.is_some() => loader.errors.push(error),
                        Err(error) => loader.errors.push(error.at(loader.core.sources.place(span))),
                    }
                }
                _ => {
                    loader.files[file].open = false;
                    chain.pop();
                }
            }
        }
        Ok(loader)
    }

    fn parse(&mut self, source: Source) -> Result<usize, Fault> {
        let (base, source) = self.core.add_source(source)?;
        let mut items = Vec::new();
        for section in sections(&source) {
            match section {
                _ if self.errors.len() >= MAX_FINDINGS => break,
                Section::Other(line) if line.import().is_some() => {
                    let span = Span::new(base + line.start + 1, line.text.len() - 2);
                    items.push(Item::Import { span, file: None });
                }
                Section::Other(_) => {}
                Section::RawCodebox(raw) => {
                    let errors = &mut self.errors;
                    let before = errors.len();
                    let codebox = raw.read(base, &source, |error| {
                        if errors.len() < MAX_FINDINGS {
                            errors.push(error);
                        }
                    });
                    items.extend(codebox.map(|codebox| Item::Codebox(Rc::new(codebox))));
                    if raw.bottom.is_none() && errors.len() == before {
                        let warning =
                            Diagnostic::warning("this codebox is never closed, so it is dropped")
                                .hint("end it with a row of only `#`");
                        let top = Span::new(base + raw.top.start, raw.top.text.len());
                        self.core.warn_on_load(warning, top);
                    }
                }
            }
        }
        self.files.push(File { source, base, items, through: None, open: true });
        Ok(self.files.len() - 1)
    }

    /// The file that the import at `span` names. A file not seen before joins `chain`.
    fn follow(&mut self, span: Span, chain: &mut Vec<Link>) -> Result<usize, Fault> {
        let name = self.core.sources.text(span);
        // A bundled module has no folder of its own, so its imports are sought beside the program.
        let importer = self.core.sources.source(span).path().or(self.files[0].source.path());
        let own = self.imports.and_then(|host| Some((host, host.find(name, importer)?)));
        let module = esorun_stdlib::MERRIMENT.iter().find(|&&(known, _)| known == name);
        let limit = self.core.source_left();
        let (identity, read): (_, &dyn Fn() -> Result<Source, Fault>) = match (&own, module) {
            (Some((host, path)), _) => {
                (Identity::File(host.identify(path)), &|| host.read(path, limit))
            }
            (None, Some((name, text))) => {
                (Identity::Bundled(name), &move || Ok(bundled(&format!("{name}.merry"), text)))
            }
            (None, None) => return Err(lacking(self.missing(name, importer))),
        };
        match self.known.get(&identity) {
            Some(&file) if self.files[file].open => Err(self.cycle(file, chain, module.is_some())),
            Some(&file) => Ok(file),
            None => {
                let file = self.parse(read().map_err(lacking)?)?;
                self.files[file].through = chain
                    .last()
                    .and_then(|importer| self.files[importer.file].through)
                    .or(Some(span));
                self.known.insert(identity, file);
                chain.push(Link { file, next: 0 });
                Ok(file)
            }
        }
    }

    fn missing(&self, name: &str, importer: Option<&Path>) -> Fault {
        let own = self.imports.map(|host| host.names(importer)).unwrap_or_default();
        let bundled = esorun_stdlib::MERRIMENT.iter().map(|&(name, _)| name);
        let error = Diagnostic::error(format!("there is no module {}", quoted(name)));
        if let Some(stem) = name.strip_suffix(".merry") {
            return error.with_replacement(name, stem).hint("leave out `.merry`");
        }
        error
            .advising(Advice::PlacesOfModules)
            .suggesting(name, own.iter().map(String::as_str).chain(bundled))
    }

    fn cycle(&self, file: usize, chain: &[Link], shadows: bool) -> Fault {
        let around =
            chain.iter().map(|link| link.file).skip_while(|&link| link != file).chain([file]);
        let mut names: Vec<_> = around.map(|file| self.files[file].source.name()).collect();
        if names.len() > LISTED_FILES {
            names.splice(LISTED_FILES - 2..names.len() - 2, ["…"]);
        }
        let hint = "a file of your own replaces the bundled module of the same name";
        Diagnostic::error(format!("imports form a cycle: {}", names.join(" -> ")))
            .maybe_hint(shadows.then(|| hint.into()))
    }

    /// The last definition of each command, in reading order.
    ///
    /// Reading backward, the first one met wins, and a file met again has nothing to add. That
    /// keeps the time linear however often a file is imported.
    pub fn definitions(&self) -> Definitions {
        let mut definitions = Definitions::new();
        let mut seen = vec![false; self.files.len()];
        let mut waiting: Vec<_> = self.files[0].items.iter().collect();
        while let Some(item) = waiting.pop() {
            match *item {
                Item::Codebox(ref codebox) => {
                    definitions.entry(codebox.key()).or_insert_with(|| Rc::clone(codebox));
                }
                Item::Import { file: Some(file), .. } if !seen[file] => {
                    seen[file] = true;
                    waiting.extend(&self.files[file].items);
                }
                Item::Import { .. } => {}
            }
        }
        definitions
    }
}

/// The line that imports the module called `name`.
pub fn import_line(name: &str) -> String {
    format!("{{{name}}}")
}

/// The name in each import line of `source`.
pub fn import_names(source: &Source) -> Vec<&str> {
    let name = |section| if let Section::Other(line) = section { Line::import(line) } else { None };
    sections(source).filter_map(name).collect()
}

/// Marks `error` as being about an import that could not be found or read.
fn lacking(mut error: Fault) -> Fault {
    error.lacks_import = true;
    error
}

impl File {
    pub fn codeboxes(&self) -> impl Iterator<Item = &Rc<Codebox>> {
        self.items.iter().filter_map(|item| match item {
            Item::Codebox(codebox) => Some(codebox),
            Item::Import { .. } => None,
        })
    }

    /// Why this file has no main codebox, if it looks as though it was meant to have one.
    pub fn broken_main(&self) -> Option<(&'static str, Span)> {
        sections(&self.source).find_map(|section| {
            let (cause, line) = match section {
                Section::RawCodebox(raw) if raw.bottom.is_none() => {
                    ("this one is never closed", raw.top)
                }
                Section::Other(line) if line.is_indented_border() => {
                    ("this one is indented, which makes it a comment", line)
                }
                _ => return None,
            };
            Some((cause, Span::new(self.base + line.start, line.text.len())))
        })
    }

    /// The error for a program with no main codebox, and where it points.
    pub fn no_main(&self) -> (Fault, Span) {
        match self.broken_main() {
            Some((cause, span)) => {
                (Diagnostic::error(format!("there is no main codebox: {cause}")), span)
            }
            None => {
                let error = Diagnostic::error("there is no main codebox")
                    .hint("a program starts in the codebox whose name row is blank");
                (error, Span::new(self.base + self.source.start(), 0))
            }
        }
    }
}
