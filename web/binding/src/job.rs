//! From what the page holds to a program of the toolkit's.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use esorun_toolkit::internal::{Fault, message, quoted, turn_on};
use esorun_toolkit::{Diagnostic, Imports, Language, Limits, Options, Program, Source};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::cases::arguments::Argument;
use crate::hints::for_page;

const MAX_SOURCE: u64 = 1 << 20;

/// A program as the page holds it.
#[derive(Clone, Debug, Deserialize, Serialize, Tsify)]
pub struct ProgramFile {
    /// The name of its file.
    pub name: String,
    pub language: String,
    pub code: String,
    /// The switches that are on.
    pub options: Vec<String>,
}

/// The files that are open, and the one that is meant. It can import the others.
#[derive(Deserialize, Tsify)]
pub struct Job {
    pub files: Vec<ProgramFile>,
    pub active: usize,
    /// Digits, or nothing for the program's own seed.
    pub seed: String,
    /// The options of the case that it runs on, if it does.
    #[serde(default)]
    #[tsify(optional)]
    pub args: Option<String>,
}

/// Those of `esorun compare`, with a bound on source that an editor and a link can take.
pub fn limits() -> Limits {
    let mut limits = Limits::default().for_batch();
    limits.max_source = Some(MAX_SOURCE);
    limits
}

impl ProgramFile {
    pub fn new(source: &Source, language: &Language) -> Self {
        Self {
            name: source.name().into(),
            language: language.name().into(),
            code: source.text().into(),
            options: Vec::new(),
        }
    }

    /// A blank file is where everyone starts, and no mistake.
    pub fn is_blank(&self) -> bool {
        self.code.trim().is_empty()
    }

    pub fn source(&self) -> Source {
        Source::new(&self.name, &self.code).with_path(&self.name)
    }

    fn module_name(&self) -> Option<&str> {
        let language = Language::of(Path::new(&self.name)).filter(|found| found.has_imports());
        language.and(Path::new(&self.name).file_stem()?.to_str())
    }

    fn settings(&self) -> Result<(Options, Limits), Fault> {
        let language = Language::named(&self.language)?;
        let mut options = Options::default();
        let mut limits = limits();
        options.language = Some(language);
        for name in &self.options {
            turn_on(name, language, &mut options.dialect, &mut limits)?;
        }
        Ok((options, limits))
    }
}

impl Job {
    pub fn file(&self) -> &ProgramFile {
        &self.files[self.active]
    }

    pub fn options(&self) -> Result<(Options, Limits), Fault> {
        let (mut options, mut limits) = self.file().settings()?;
        options.seed = self.seed()?;
        let language = Language::named(&self.file().language)?;
        for argument in Argument::all_in(self.args.as_deref().unwrap_or_default(), language) {
            argument.apply(language, &mut options, &mut limits)?;
        }
        options.dialect.imports = Some(Rc::new(OpenFiles(self.files.clone())));
        Ok((options, limits))
    }

    pub fn program(&self) -> Result<(Program, Limits), Fault> {
        let (options, limits) = self.options()?;
        Ok((Program::new(self.file().source(), &options)?, limits))
    }

    /// Whether the active file is meant to be run, which a blank one and a module are not.
    pub fn is_program(&self) -> bool {
        let is_module = |(program, limits): (Program, Limits)| program.is_module(&limits);
        !self.file().is_blank() && !self.program().is_ok_and(is_module)
    }

    fn seed(&self) -> Result<Option<u64>, Fault> {
        let refusal = |_| {
            Diagnostic::error(format!("{} is no seed", quoted(&self.seed)))
                .hint(format!("a seed is a whole number from 0 to {}", u64::MAX))
        };
        (!self.seed.is_empty()).then(|| self.seed.parse().map_err(refusal)).transpose()
    }
}

/// `file` with its language's full name and with LF for each line end. It throws if the language or
/// one of the options does not exist.
#[wasm_bindgen]
pub fn normalise(file: Ts<ProgramFile>) -> Result<Ts<ProgramFile>, JsError> {
    let mut file = file.to_rust()?;
    let (options, _) = file.settings().map_err(thrown)?;
    file.language = options.language.map_or(file.language.clone(), |found| found.name().into());
    file.code = file.source().text().into();
    Ok(file.into_ts()?)
}

/// Whether the switch `-e` makes a difference to `file`.
#[wasm_bindgen(js_name = isSnippet)]
pub fn is_snippet(file: Ts<ProgramFile>) -> Result<bool, JsError> {
    let file = file.to_rust()?;
    Ok(Language::named(&file.language).map_err(thrown)?.is_snippet(&file.source()))
}

pub fn thrown(fault: Fault) -> JsError {
    JsError::new(&message::summary(&for_page(&fault)))
}

/// The files, as the one folder in which imports are sought.
#[derive(Debug)]
struct OpenFiles(Vec<ProgramFile>);

impl Imports for OpenFiles {
    fn find(&self, name: &str, _importer: Option<&Path>) -> Option<PathBuf> {
        let file = self.0.iter().find(|file| file.module_name() == Some(name))?;
        Some(file.name.clone().into())
    }

    fn read(&self, path: &Path, _limit: usize) -> Result<Source, Fault> {
        let file = self.0.iter().find(|file| Path::new(&file.name) == path);
        file.map(ProgramFile::source).ok_or_else(|| Diagnostic::error("this module is not open"))
    }

    fn names(&self, _importer: Option<&Path>) -> Vec<String> {
        self.0.iter().filter_map(ProgramFile::module_name).map(Into::into).collect()
    }
}
