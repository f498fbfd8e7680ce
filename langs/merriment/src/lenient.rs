//! Loading for the tools, which must cope with any text. Whatever has an error is left out.

use esorun_common::engine::Core;
use esorun_common::{Settings, Source};

use crate::Options;
use crate::codebox::Codebox;
use crate::import::{Definitions, File, Loader};
use crate::options::{all_modules, is_snippet};

pub struct Loaded {
    pub core: Core,
    pub files: Vec<File>,
    pub definitions: Definitions,
    /// The offset at which the source starts, among all those of `core`.
    pub base: usize,
}

impl Loaded {
    /// It gives `None` only for a source that is too large.
    pub fn new(source: &Source, options: &Options) -> Option<Self> {
        let is_snippet = is_snippet(source, options);
        let mut core = Core::new(&Settings::default());
        let first = if is_snippet { all_modules() } else { source.clone() };
        let loader = Loader::load(&mut core, options.imports.as_deref(), first).ok()?;
        let mut definitions = loader.definitions();
        let files = loader.files;
        let mut base = files[0].base;
        if is_snippet {
            (base, _) = core.add_source(source.clone()).ok()?;
            definitions.insert(None, Codebox::snippet(base, source).into());
        }
        Some(Self { core, files, definitions, base })
    }
}
