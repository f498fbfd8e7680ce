//! The choices that belong to particular languages.

use std::rc::Rc;

use esorun_common::engine::Fault;
use esorun_merriment::Imports;

/// The variant of a language in which a program is read. A language ignores the others' fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Dialect {
    /// Merriment: the way to the program's own modules. Without one, only the bundled modules exist.
    pub imports: Option<Rc<dyn Imports>>,
    /// Merriment: whether source with no codebox runs as one eastward row, with all bundled modules.
    pub snippet: bool,
    /// Maentwrog: whether to behave as the 1993 interpreter does.
    pub classic: bool,
    /// Maentwrog and Mirth: whether to load the bundled prelude first.
    pub prelude: bool,
    /// Merthese: modules to load.
    pub extend: Vec<String>,
    /// Merthese: modules to unload after that.
    pub retract: Vec<String>,
    /// Merthese: whether the IMDB directives are on.
    pub imdb: bool,
}

impl Dialect {
    pub(crate) fn for_merriment(&self) -> esorun_merriment::Options {
        let mut options = esorun_merriment::Options::default();
        options.imports = self.imports.clone();
        options.snippet = self.snippet;
        options
    }

    pub(crate) fn for_maentwrog(&self) -> esorun_maentwrog::Options {
        let mut options = esorun_maentwrog::Options::default();
        options.classic = self.classic;
        options.prelude = self.prelude;
        options
    }

    pub(crate) fn for_merthese(&self) -> esorun_merthese::Options {
        let mut options = esorun_merthese::Options::default();
        options.extend = self.extend.clone();
        options.retract = self.retract.clone();
        options.imdb = self.imdb;
        options
    }

    pub(crate) fn for_mirth(&self) -> esorun_mirth::Options {
        let mut options = esorun_mirth::Options::default();
        options.prelude = self.prelude;
        options
    }
}

/// Fails unless `extend` and `retract` take this name.
pub fn check_merthese_module(name: &str) -> Result<(), Fault> {
    Dialect { extend: vec![name.into()], ..Dialect::default() }.for_merthese().validate()
}
