//! Source, together with its language and options.

#[doc(hidden)]
pub mod shebang;
#[doc(hidden)]
pub mod standalone;

use std::path::Path;
use std::rc::Rc;

use esorun_common::engine::{Description, Fault, Role};
use esorun_common::{Diagnostic, Machine, Severity, Source};

use self::shebang::Shebang;
use crate::language::Language;
use crate::language::dialect::Dialect;
use crate::limits::Limits;
use crate::message;
use crate::options::Options;
use crate::options::arguments::Arguments;

/// The seed of a program that is given none.
pub const DEFAULT_SEED: u64 = 0;
/// The most bytes of source that are described, outside an editor.
const MAX_DESCRIBED: usize = 256 << 10;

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
    shebang: Shebang,
}

impl Program {
    /// Settles the language and dialect, by `options`, then the `#!` line, then the name's extension.
    ///
    /// An error with a position is about the `#!` line. One without says that nothing names a language.
    pub fn new(source: Source, options: &Options) -> Result<Self, Box<Diagnostic>> {
        let shebang = Shebang::read(&source)?;
        let options = options.over(&shebang.arguments());
        match options.language.or_else(|| Language::of(Path::new(source.name()))) {
            Some(language) => Ok(Self { source, language, options, shebang }),
            None => {
                let message = format!("cannot tell the language of {}", source.name());
                let cause = shebang.warnings.first().map(message::summary);
                Err(Diagnostic::error(message).maybe_hint(cause))
            }
        }
    }

    /// The same, but where nothing names a language, the error says how a command line can name one.
    #[doc(hidden)]
    pub fn identify(source: Source, options: &Options) -> Result<Self, Fault> {
        let is_file = source.path().is_some();
        Self::new(source, options).map_err(|fault| {
            if fault.place.is_some() {
                return fault;
            }
            let extensions = Language::all().iter().flat_map(Language::extensions);
            let extensions: Vec<_> = extensions.map(|extension| format!(".{extension}")).collect();
            let cause = message::summary(&fault);
            Diagnostic::error(match is_file {
                true => format!("{cause}; use --lang, or one of {}", extensions.join(", ")),
                false => format!("{cause}; name it with --lang"),
            })
        })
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

    /// What is misspelt on its `#!` line. A machine that it is loaded into reports this too.
    #[doc(hidden)]
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.shebang.warnings
    }

    /// Whether it is written to be imported, and cannot run by itself.
    #[doc(hidden)]
    pub fn is_module(&self, limits: &Limits) -> bool {
        // A file with no main codebox may import one, and is then a program. Loading it tells.
        self.language.modules.is_some_and(|modules| (modules.looks_like_one)(&self.source))
            && self.clone().load(limits).is_err()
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
        let mut findings = self.shebang.findings(&self.source, self.language);
        findings.extend((self.language.check)(self.source, dialect, &limits.settings()));
        findings.sort_by_cached_key(|finding| {
            let place = finding.place.as_ref()?;
            Some((place.file.clone(), place.line, place.column))
        });
        findings
    }

    /// What may surprise a newcomer in it, but is no fault.
    #[doc(hidden)]
    pub fn notes(&self) -> Vec<Diagnostic> {
        match self.source.text().len() <= MAX_DESCRIBED {
            true => (self.language.notes)(&self.source, &self.options.dialect),
            false => Vec::new(),
        }
    }

    /// The characters of its source, without the `#!` line, comments and layout.
    pub(crate) fn code_size(&self) -> usize {
        (self.language.code_size)(&self.source, &self.options.dialect)
    }

    /// The options that it must be given, since its `#!` line does not have them.
    pub(crate) fn options_not_in_shebang(&self) -> Arguments {
        let own = self.shebang.arguments();
        let all = Arguments::giving(&self.options, &Limits::default());
        let specific = all.only(|row| row.is_specific() && row.applies_to(self.language));
        specific.iter().filter(|&argument| own.iter().all(|it| it != argument)).cloned().collect()
    }

    /// The names of the user's own modules that it imports.
    #[doc(hidden)]
    pub fn imported_files(&self) -> Vec<String> {
        self.imported().iter().map(|source| source.name().into()).collect()
    }

    pub(crate) fn imported(&self) -> Vec<Rc<Source>> {
        let Some(modules) = self.language.modules else { return Vec::new() };
        let imported = (modules.imported)(&self.source, &self.options.dialect);
        imported.into_iter().map(|module| module.source).collect()
    }

    /// What each token of its source is and refers to.
    #[doc(hidden)]
    pub fn describe(&self) -> Description {
        describe(&self.source, self.language, &self.options.dialect)
    }

    /// The same for any source of the machine that it was loaded into.
    #[doc(hidden)]
    pub fn describe_loaded(&self, source: &Source) -> Description {
        if !source.is_bundled() {
            return describe(source, self.language, &self.options.dialect);
        }
        // A language does not describe a source that is marked as bundled, so it gets an unmarked
        // copy.
        describe(&Source::new(source.name(), source.text()), self.language, &Dialect::default())
    }

    /// Loads it, for a host that drives the machine by itself.
    ///
    /// Three limits are then the host's to keep: steps and time by the budgets that it grants, and
    /// output through [`Io::new`](crate::Io::new).
    pub fn load(self, limits: &Limits) -> Result<Box<dyn Machine>, Box<Diagnostic>> {
        let mut settings = limits.settings();
        settings.seed = self.options.seed.unwrap_or(DEFAULT_SEED);
        let mut machine = (self.language.load)(self.source, &self.options.dialect, &settings)?;
        machine.core_mut().pending.splice(..0, self.shebang.warnings);
        Ok(machine)
    }
}

/// A description takes many times the memory of its source, so that of a large one is empty.
pub fn describe(source: &Source, language: &Language, dialect: &Dialect) -> Description {
    if source.text().len() > MAX_DESCRIBED {
        return Description::default();
    }
    describe_any_size(source, language, dialect)
}

pub fn describe_any_size(source: &Source, language: &Language, dialect: &Dialect) -> Description {
    let mut description = (language.describe)(source, dialect);
    if let Some(line) = source.shebang() {
        description.tokens.insert(0, Role::Comment.at(0..line.len()));
    }
    description
}

/// Whether an error in opening a program is no fault of that program: a file cannot be read, or nothing
/// names its language.
pub fn is_usage_error(fault: &Diagnostic) -> bool {
    fault.place.is_none() && fault.severity == Severity::Error
}
