//! Source, together with its language and options.

use std::path::Path;

use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Limit, Machine, Place, Source};

use crate::language::Language;
use crate::limits::Limits;
use crate::options::Options;
use crate::shebang;

/// The seed of a program that is given none.
pub const DEFAULT_SEED: u64 = 0;

/// Source whose language and dialect are settled. To use it more than once, clone it.
///
/// ```
/// use esorun_toolkit::{Limits, Options, Program, Source};
///
/// let mut options = Options::default();
/// options.dialect.prelude = true;
/// let program = Program::new(Source::new("max.mw", "3 8 max ."), &options)?;
/// assert_eq!(program.language().title(), "Maentwrog");
/// assert_eq!(program.run(b"", &Limits::default()).output, b"8\n");
/// # Ok::<(), Box<esorun_toolkit::Diagnostic>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    source: Source,
    language: &'static Language,
    options: Options,
}

impl Program {
    /// Settles the language and dialect, by `options`, then the `#!` line, then the name's extension.
    ///
    /// An error with a position is about the `#!` line. One without says that nothing names a language.
    pub fn new(source: Source, options: &Options) -> Result<Self, Box<Diagnostic>> {
        let options = options.over(shebang::read(&source)?);
        match options.language.or_else(|| Language::of(Path::new(source.name()))) {
            Some(language) => Ok(Self { source, language, options }),
            None => {
                Err(Diagnostic::error(format!("cannot tell the language of {}", source.name())))
            }
        }
    }

    /// Its text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Its language.
    pub fn language(&self) -> &'static Language {
        self.language
    }

    /// The host's options over those of the `#!` line.
    #[doc(hidden)]
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The seed that its options or its `#!` line give.
    pub fn seed(&self) -> Option<u64> {
        self.options.seed
    }

    /// The same program with this seed.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.options.seed = Some(seed);
        self
    }

    /// Everything that can be known to be wrong without running it, by file and position.
    pub fn check(self, limits: &Limits) -> Vec<Diagnostic> {
        let dialect = &self.options.dialect;
        let mut findings = (self.language.check)(self.source, dialect, &limits.settings());
        findings.sort_by_cached_key(|finding| {
            let place = finding.place.as_ref()?;
            Some((place.file.clone(), place.line, place.column))
        });
        findings
    }

    /// Loads it, for a host that drives the machine by itself.
    ///
    /// Three limits are then the host's to keep: steps and time by the budgets that it grants, and
    /// output through [`Io::new`](crate::Io::new).
    pub fn load(self, limits: &Limits) -> Result<Box<dyn Machine>, Box<Diagnostic>> {
        let mut settings = limits.settings();
        settings.seed = self.options.seed.unwrap_or(DEFAULT_SEED);
        (self.language.load)(self.source, &self.options.dialect, &settings)
    }
}

/// The source in a file's bytes, unless they are more than `limit`.
pub fn decode(name: &str, bytes: Vec<u8>, limit: usize) -> Result<Source, Fault> {
    if bytes.len() > limit {
        return Err(Diagnostic::limit(Limit::Source).at(Place::start_of(name.into())));
    }
    Source::decode(name, bytes)
}
