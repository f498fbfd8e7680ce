//! The table of languages.

pub mod dialect;

use std::ffi::OsStr;
use std::fmt;
use std::path::Path;

use esorun_common::engine::{
    Change, Code, Description, Fault, FileChanges, Observe, RenameRequest,
};
use esorun_common::{Diagnostic, Machine, Operator, Settings, Source};
use esorun_merriment::editing;
use esorun_stdlib::commands::{self, Library};
use {esorun_maentwrog as maentwrog, esorun_merriment as merriment};
use {esorun_merthese as merthese, esorun_mirth as mirth};

use self::dialect::Dialect;

type Load = fn(Source, &Dialect, &Settings) -> Result<Box<dyn Machine>, Fault>;
pub(crate) type Rename = fn(&RenameRequest<'_>, &Dialect) -> Result<Vec<FileChanges>, Fault>;
type Generate = fn(&[u8]) -> String;
type Edit = fn(&Source, editing::Caret, editing::Gesture<'_>) -> Option<editing::Edit>;

/// One of the languages that esorun runs.
pub struct Language {
    name: &'static str,
    title: &'static str,
    extensions: &'static [&'static str],
    facts: Facts,
    /// What it calls a piece of code that has a name.
    pub(crate) callee_noun: &'static str,
    operators: fn() -> Vec<Operator>,
    libraries: &'static [Library],
    pub(crate) load: Load,
    pub(crate) check: fn(Source, &Dialect, &Settings) -> Vec<Diagnostic>,
    /// What may surprise a newcomer, but is no fault.
    pub(crate) notes: fn(&Source, &Dialect) -> Vec<Diagnostic>,
    pub(crate) describe: fn(&Source, &Dialect) -> Description,
    /// What coverage expects to run, in a source and in those that it imports.
    pub(crate) code: fn(&Source, &Dialect, Observe<'_>) -> Vec<Code>,
    /// The characters of a source that are neither comments nor layout.
    pub(crate) code_size: fn(&Source, &Dialect) -> usize,
    pub(crate) rename: Option<Rename>,
    /// Whether source typed at a prompt leaves nothing open.
    pub(crate) is_complete: fn(&Source, &Dialect) -> bool,
    /// From any text to a short program that writes it.
    pub(crate) generate: Option<Generate>,
    /// If [`Dialect::snippet`] applies to the language: whether it makes a difference to a source.
    is_snippet: Option<fn(&Source) -> bool>,
    pub(crate) formatter: Option<Formatter>,
    edit: Option<Edit>,
    pub(crate) modules: Option<Modules>,
}

/// What a language has if `fmt` applies to it. Formatting adds and removes no line.
#[derive(Clone, Copy)]
pub(crate) struct Formatter {
    /// From a file's name and text to its formatted text.
    pub whole: fn(&str, &str) -> Result<String, Fault>,
    /// The changes to the one part that holds an offset.
    pub part: fn(&Source, usize) -> Option<Vec<Change>>,
}

/// What a language has if its programs import files.
#[derive(Clone, Copy)]
pub(crate) struct Modules {
    /// Whether source seems to be written only to be imported.
    pub looks_like_one: fn(&Source) -> bool,
    pub imported: fn(&Source, &Dialect) -> Vec<merriment::Imported>,
    /// The name in each import line of one source.
    pub import_names: fn(&Source) -> Vec<&str>,
    pub import_line: fn(&str) -> String,
}

/// What sets a language apart, in a few words each.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub model: &'static str,
    pub integers: &'static str,
    pub input: &'static str,
    pub control_flow: &'static str,
    pub author: &'static str,
}

static LANGUAGES: &[Language] = &[
    Language {
        name: "merriment",
        title: "Merriment",
        extensions: &["merry"],
        facts: Facts {
            model: "a pointer moving through 2D codeboxes; two stacks",
            integers: "unbounded",
            input: "characters",
            control_flow: "codeboxes that change their caller's velocity",
            author: "AlephSquirrel",
        },
        callee_noun: "codebox",
        operators: merriment::operators,
        libraries: commands::MERRIMENT,
        load: |source, dialect, settings| {
            merriment::load(source, &dialect.for_merriment(), settings)
        },
        check: |source, dialect, settings| {
            merriment::check(source, &dialect.for_merriment(), settings)
        },
        notes: |_, _| Vec::new(),
        describe: |source, dialect| merriment::describe(source, &dialect.for_merriment()),
        code: |source, dialect, observe| merriment::code(source, &dialect.for_merriment(), observe),
        code_size: |source, dialect| merriment::code_size(source, &dialect.for_merriment()),
        rename: Some(|request, dialect| merriment::rename(request, &dialect.for_merriment())),
        is_complete: |source, _| merriment::is_complete(source),
        generate: Some(merriment::generate),
        is_snippet: Some(|source| !merriment::has_codebox(source)),
        formatter: Some(Formatter { whole: merriment::mend, part: merriment::format_codebox_at }),
        edit: Some(editing::edit),
        modules: Some(Modules {
            looks_like_one: merriment::lacks_main,
            imported: |source, dialect| merriment::imported(source, &dialect.for_merriment()),
            import_names: merriment::import_names,
            import_line: merriment::import_line,
        }),
    },
    Language {
        name: "maentwrog",
        title: "Maentwrog",
        extensions: &["mw"],
        facts: Facts {
            model: "words on a stack, with variables and a heap",
            integers: "64 bits, wrapping",
            input: "none",
            control_flow: "if, repeat and while prefixes; recursion",
            author: "Chris Pressey",
        },
        callee_noun: "word",
        operators: maentwrog::operators,
        libraries: commands::MAENTWROG,
        load: |source, dialect, settings| {
            maentwrog::load(source, &dialect.for_maentwrog(), settings)
        },
        check: |source, dialect, settings| {
            maentwrog::check(source, &dialect.for_maentwrog(), settings)
        },
        notes: |_, _| Vec::new(),
        describe: |source, dialect| maentwrog::describe(source, &dialect.for_maentwrog()),
        code: |source, dialect, _| vec![maentwrog::code(source, &dialect.for_maentwrog())],
        code_size: |source, dialect| {
            maentwrog::describe(source, &dialect.for_maentwrog()).code_size(source.text())
        },
        rename: Some(|request, dialect| maentwrog::rename(request, &dialect.for_maentwrog())),
        is_complete: |source, dialect| maentwrog::is_complete(source, &dialect.for_maentwrog()),
        generate: Some(maentwrog::generate),
        is_snippet: None,
        formatter: None,
        edit: None,
        modules: None,
    },
    Language {
        name: "merthese",
        title: "Merthese",
        extensions: &["merth"],
        facts: Facts {
            model: "letters that print; one accumulator",
            integers: "64 bits, wrapping",
            input: "characters, with nikky",
            control_flow: "skip and repeat; no branch",
            author: "the Cemetech community",
        },
        callee_noun: "operator",
        operators: merthese::operators,
        libraries: &[],
        load: |source, dialect, settings| merthese::load(source, &dialect.for_merthese(), settings),
        check: |source, dialect, settings| {
            merthese::check(source, &dialect.for_merthese(), settings)
        },
        notes: |source, dialect| merthese::notes(source, &dialect.for_merthese()),
        describe: |source, dialect| merthese::describe(source, &dialect.for_merthese()),
        code: |source, dialect, _| vec![merthese::code(source, &dialect.for_merthese())],
        code_size: |source, dialect| {
            merthese::describe(source, &dialect.for_merthese()).code_size(source.text())
        },
        rename: Some(|request, dialect| merthese::rename(request, &dialect.for_merthese())),
        is_complete: |source, _| merthese::is_complete(source),
        generate: Some(merthese::generate),
        is_snippet: None,
        formatter: None,
        edit: None,
        modules: None,
    },
    Language {
        name: "mirth",
        title: "Mirth",
        extensions: &["mrth", "mirth"],
        facts: Facts {
            model: "characters on a stack; quotes are lists and code",
            integers: "64 bits, wrapping",
            input: "characters",
            control_flow: "running quotes; recursion",
            author: "Eric Bavier",
        },
        callee_noun: "operator",
        operators: mirth::operators,
        libraries: commands::MIRTH,
        load: |source, dialect, settings| mirth::load(source, &dialect.for_mirth(), settings),
        check: |source, dialect, settings| {
            mirth::check_with(source, &dialect.for_mirth(), settings)
        },
        notes: |_, _| Vec::new(),
        describe: |source, dialect| mirth::describe(source, &dialect.for_mirth()),
        code: |source, dialect, observe| {
            vec![mirth::code(source, &dialect.for_mirth(), &observe(source))]
        },
        code_size: |source, dialect| mirth::code_size(source, &dialect.for_mirth()),
        rename: Some(|request, dialect| mirth::rename(request, &dialect.for_mirth())),
        is_complete: |source, _| mirth::is_complete(source),
        generate: Some(mirth::generate),
        is_snippet: None,
        formatter: None,
        edit: None,
        modules: None,
    },
];

impl Language {
    /// Every language. A later release may have more.
    pub fn all() -> &'static [Self] {
        LANGUAGES
    }

    /// The language with this [`name`](Self::name) or [extension](Self::extensions), in any letter case.
    pub fn named(name: &str) -> Result<&'static Self, Box<Diagnostic>> {
        let found = LANGUAGES.iter().find(|language| language.name.eq_ignore_ascii_case(name));
        let extension = OsStr::new(name.strip_prefix('.').unwrap_or(name));
        found.or_else(|| Self::with_extension(extension)).ok_or_else(|| {
            let names: Vec<_> = LANGUAGES.iter().map(Self::name).collect();
            Diagnostic::error("there is no such language")
                .hint(format!("the languages are {}", names.join(", ")))
                .suggesting(name, names)
        })
    }

    /// The language that a file's extension names, in any letter case.
    pub fn of(path: &Path) -> Option<&'static Self> {
        Self::with_extension(path.extension()?)
    }

    fn with_extension(extension: &OsStr) -> Option<&'static Self> {
        let is_it = |known: &&str| extension.eq_ignore_ascii_case(known);
        LANGUAGES.iter().find(|language| language.extensions.iter().any(is_it))
    }

    /// Its name in lower case, as `--lang` takes it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its name as people write it.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// The extensions of its files, without the dot. The usual one comes first.
    pub fn extensions(&self) -> &'static [&'static str] {
        self.extensions
    }

    /// Its table of operators.
    pub fn operators(&self) -> Vec<Operator> {
        (self.operators)()
    }

    /// What its bundled libraries define.
    #[doc(hidden)]
    pub fn libraries(&self) -> &'static [Library] {
        self.libraries
    }

    #[doc(hidden)]
    pub fn facts(&self) -> Facts {
        self.facts
    }

    #[doc(hidden)]
    pub fn has_formatter(&self) -> bool {
        self.formatter.is_some()
    }

    /// In a two-dimensional language, the way to edit its grids.
    #[doc(hidden)]
    pub fn grid_editor(&self) -> Option<Edit> {
        self.edit
    }

    pub(crate) fn has_snippets(&self) -> bool {
        self.is_snippet.is_some()
    }

    /// Whether `source` is one that needs [`Dialect::snippet`].
    #[doc(hidden)]
    pub fn is_snippet(&self, source: &Source) -> bool {
        self.is_snippet.is_some_and(|is_snippet| is_snippet(source))
    }

    #[doc(hidden)]
    pub fn has_imports(&self) -> bool {
        self.modules.is_some()
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Language {}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.title)
    }
}
