//! From what the page holds to a program of the toolkit's.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use esorun_toolkit::internal::message;
use esorun_toolkit::internal::message::Fault;
use esorun_toolkit::internal::options::{Arguments, switches_named};
use esorun_toolkit::internal::suite::{ArgsFile, Suite};
use esorun_toolkit::internal::text::quoted;
use esorun_toolkit::internal::tree::{MemoryTree, plain};
use esorun_toolkit::{Diagnostic, Language, Limits, Options, Program, Source};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::hints::for_page;
use crate::limits::limits;

/// A program as the page holds it.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize, Tsify)]
pub struct ProgramFile {
    /// The name of its file, after its folders if it has any.
    pub name: String,
    pub language: String,
    pub code: String,
    /// The switches that are on.
    pub options: Vec<String>,
}

/// The files that are open, and the one that is meant. It can import the others.
#[derive(Clone, Deserialize, Tsify)]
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

/// The options of a case, which programs in `languages` share.
pub fn args_file(text: &str, languages: &[&Language]) -> Result<ArgsFile, Fault> {
    ArgsFile::read("options", text.into(), languages)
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

    /// Its language and its switches.
    fn settings(&self) -> Result<(&'static Language, Arguments), Fault> {
        let language = Language::named(&self.language)?;
        Ok((language, switches_named(&self.options, language)?))
    }
}

/// The one of `files` that a source has come from. An import may spell its name as `sub/../lib.merry`.
pub fn file_of<'a>(files: &'a [ProgramFile], source_name: &str) -> Option<&'a ProgramFile> {
    let path = plain(Path::new(source_name)).ok();
    let is_at_path = |file: &&ProgramFile| path.is_some() && plain(file.name.as_ref()).ok() == path;
    files.iter().find(|file| file.name == source_name).or_else(|| files.iter().find(is_at_path))
}

/// Adds `files` to `tree`. One whose name is no path can be run, but not imported.
pub fn add_to_tree(files: &[ProgramFile], tree: &mut MemoryTree) {
    for file in files {
        let _ = tree.add_file(Path::new(&file.name), file.code.clone().into_bytes());
    }
}

impl Job {
    pub fn file(&self) -> &ProgramFile {
        &self.files[self.active]
    }

    fn tree(&self) -> Arc<MemoryTree> {
        let mut tree = MemoryTree::default();
        add_to_tree(&self.files, &mut tree);
        Arc::new(tree)
    }

    /// What the page gives where a command line would: the language, the switches, the seed and limits.
    fn given(&self) -> Result<Arguments, Fault> {
        let (language, switches) = self.file().settings()?;
        let mut options = Options::default();
        options.language = Some(language);
        options.seed = self.seed()?;
        Ok(Arguments::giving(&options, &limits()).then(&switches))
    }

    pub fn options(&self) -> Result<(Options, Limits), Fault> {
        let own = self.args.as_ref().map_or(Ok(ArgsFile::default()), |text| args_file(text, &[]));
        let arguments = own?.after(&self.given()?)?;
        Ok((arguments.options_in(self.tree()), arguments.limits()))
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

    /// Whether another file imports the active one.
    pub fn is_imported(&self) -> bool {
        let paths: Vec<_> = self.files.iter().map(|file| PathBuf::from(&file.name)).collect();
        Suite::at(self.tree(), &paths).is_imported(&paths[self.active], &Arguments::default())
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
    let (language, _) = file.settings().map_err(thrown)?;
    file.language = language.name().into();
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
