//! The choices that a host makes for a program.

use std::rc::Rc;

use esorun_common::Source;
use esorun_common::engine::bundled;

use crate::codebox::has_codebox;
use crate::import::Imports;

/// How a Merriment program is loaded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The way to the program's own modules. Without one, only the bundled modules exist.
    pub imports: Option<Rc<dyn Imports>>,
    /// Whether source with no codebox runs as one eastward row, with all bundled modules loaded.
    pub snippet: bool,
}

/// Source that imports every bundled module, as a snippet has them.
pub fn all_modules() -> Source {
    bundled("snippet", "{number}\n{shmove}")
}

/// Whether `source` is to run as one row, with no box around it.
pub fn is_snippet(source: &Source, options: &Options) -> bool {
    options.snippet && !has_codebox(source)
}
