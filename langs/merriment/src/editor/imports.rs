//! A program's own modules, as an editor needs to know them.

use std::ops::Range;
use std::rc::Rc;

use esorun_common::engine::Core;
use esorun_common::{Settings, Source};

use crate::Options;
use crate::import::Loader;

/// A file that a program imports, itself or through another.
#[derive(Clone, Debug)]
pub struct Imported {
    pub source: Rc<Source>,
    /// The bytes of the program that name the import which leads to it.
    pub through: Range<usize>,
}

/// Every module of `source` that can be read, and is not bundled.
pub fn imported(source: &Source, options: &Options) -> Vec<Imported> {
    let mut core = Core::new(&Settings::default());
    let Ok(loader) = Loader::load(&mut core, options.imports.as_deref(), source.clone()) else {
        return Vec::new();
    };
    let base = loader.files[0].base;
    let own = loader.files.into_iter().filter(|file| !file.source.is_bundled());
    own.filter_map(|file| {
        let through = file.through?.range();
        Some(Imported { source: file.source, through: through.start - base..through.end - base })
    })
    .collect()
}
