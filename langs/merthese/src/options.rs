//! The choices that a host makes for a program.

use esorun_common::Diagnostic;
use esorun_common::engine::Fault;

use crate::module::Modules;

/// How a Merthese program is loaded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Modules to load, each with those that it builds on.
    pub extend: Vec<String>,
    /// Modules to unload after that.
    pub retract: Vec<String>,
    /// Whether the IMDB directives are on.
    pub imdb: bool,
}

impl Options {
    /// Fails if a name in `extend` or `retract` is not that of a standard module.
    pub fn validate(&self) -> Result<(), Box<Diagnostic>> {
        self.modules().map(drop)
    }

    pub(crate) fn modules(&self) -> Result<Modules, Fault> {
        let mut modules = Modules::new();
        self.extend.iter().try_for_each(|name| modules.extend(name))?;
        self.retract.iter().try_for_each(|name| modules.retract(name))?;
        Ok(modules)
    }
}
