//! From what the page holds to a program of the toolkit's.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use esorun_toolkit::internal::{Fault, message, quoted, turn_on};
use esorun_toolkit::{Diagnostic, Imports, Language, Limits, Options, Program, Source};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

const MAX_SOURCE: u64 = 1 << 20;

/// A program as the page holds it.
#[derive(Clone, Debug, Deserialize, Serialize, Tsify)]
pub struct Sheet {
    /// The name of its file.
    pub name: String,
    pub language: String,
    pub code: String,
    /// The switches that are on.
    pub options: Vec<String>,
}

/// The sheets that are open, and the one that is meant. It can import the others.
#[derive(Deserialize, Tsify)]
pub struct Job {
    pub sheets: Vec<Sheet>,
    pub active: usize,
    /// Digits, or nothing for the program's own seed.
    pub seed: String,
}

/// Those of `esorun compare`, with a bound on source that an editor and a link can take.
pub fn limits() -> Limits {
    let mut limits = Limits::default().for_batch();
    limits.max_source = Some(MAX_SOURCE);
    limits
}

impl Sheet {
    pub fn new(source: &Source, language: &Language) -> Self {
        Self {
            name: source.name().into(),
            language: language.name().into(),
            code: source.text().into(),
            options: Vec::new(),
        }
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
    pub fn sheet(&self) -> &Sheet {
        &self.sheets[self.active]
    }

    pub fn program(&self) -> Result<(Program, Limits), Fault> {
        let (mut options, limits) = self.sheet().settings()?;
        options.seed = self.seed()?;
        options.dialect.imports = Some(Rc::new(OpenSheets(self.sheets.clone())));
        Ok((Program::new(self.sheet().source(), &options)?, limits))
    }

    fn seed(&self) -> Result<Option<u64>, Fault> {
        let refusal = |_| {
            Diagnostic::error(format!("{} is no seed", quoted(&self.seed)))
                .hint(format!("a seed is a whole number from 0 to {}", u64::MAX))
        };
        (!self.seed.is_empty()).then(|| self.seed.parse().map_err(refusal)).transpose()
    }
}

/// `sheet` with its language's full name and with LF for each line end. It throws if the language or
/// one of the options does not exist.
#[wasm_bindgen]
pub fn normalise(sheet: Ts<Sheet>) -> Result<Ts<Sheet>, JsError> {
    let mut sheet = sheet.to_rust()?;
    let (options, _) = sheet.settings().map_err(thrown)?;
    sheet.language = options.language.map_or(sheet.language.clone(), |found| found.name().into());
    sheet.code = sheet.source().text().into();
    Ok(sheet.into_ts()?)
}

pub fn thrown(fault: Fault) -> JsError {
    JsError::new(&message::summary(&fault))
}

/// The sheets, as the one folder in which imports are sought.
#[derive(Debug)]
struct OpenSheets(Vec<Sheet>);

impl Imports for OpenSheets {
    fn find(&self, name: &str, _importer: Option<&Path>) -> Option<PathBuf> {
        let sheet = self.0.iter().find(|sheet| sheet.module_name() == Some(name))?;
        Some(sheet.name.clone().into())
    }

    fn read(&self, path: &Path, _limit: usize) -> Result<Source, Fault> {
        let sheet = self.0.iter().find(|sheet| Path::new(&sheet.name) == path);
        sheet.map(Sheet::source).ok_or_else(|| Diagnostic::error("this module is not open"))
    }

    fn names(&self, _importer: Option<&Path>) -> Vec<String> {
        self.0.iter().filter_map(Sheet::module_name).map(Into::into).collect()
    }
}
