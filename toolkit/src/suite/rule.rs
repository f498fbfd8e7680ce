//! The rule of a language that a case is about, as its `.rule` file has it.

use std::collections::HashSet;
use std::path::PathBuf;

use super::Suite;
use super::case::{Case, Kind};
use super::expectation::unmarked;
use super::search::Found;
use crate::options::arguments::Arguments;
use crate::text::text_of;

pub const EXTENSION: &str = "rule";
/// The most bytes of a `.rule` file that are read.
const MAX_SIZE: usize = 4 << 10;

/// Whose rule it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// That of the language's published description.
    Described,
    /// That of the author's interpreter, where the description is silent.
    Original,
    /// esorun's, where neither says. Another interpreter may differ.
    Decided,
}

/// A `.rule` file is `KIND: TEXT`.
#[derive(Clone, Debug)]
pub struct Rule {
    pub kind: RuleKind,
    pub text: String,
}

/// What a report shows of a case that has broken its rule, so that nobody has to open its files.
#[derive(Clone, Debug)]
pub struct CaseFiles {
    /// The path and the contents of the program, and then of each module.
    pub sources: Vec<(PathBuf, Vec<u8>)>,
    pub input: Option<Vec<u8>>,
    pub output: Option<Vec<u8>>,
}

impl RuleKind {
    pub const ALL: [Self; 3] = [Self::Described, Self::Original, Self::Decided];

    pub fn name(self) -> &'static str {
        match self {
            Self::Described => "described",
            Self::Original => "original",
            Self::Decided => "decided",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }
}

impl Suite {
    /// The rule of `case`. A `.rule` file that does not start with a kind is some other tool's.
    pub fn rule(&self, case: &Case) -> Option<Rule> {
        let file = Some(case.program.with_extension(EXTENSION));
        let file = file.filter(|file| self.search.catalog.has(file))?;
        let contents = text_of(&unmarked(&self.read(&file, MAX_SIZE).ok()?));
        let (kind, text) = contents.split_once(':')?;
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        Some(Rule { kind: RuleKind::named(kind)?, text })
    }

    /// The start of each file of `case` that can be read.
    pub fn case_files(&self, case: &Case, arguments: &Arguments) -> CaseFiles {
        let read = |file: &PathBuf| self.read(file, MAX_SIZE).ok();
        let mut modules = self.imports_of(&case.program, arguments);
        modules.retain(|module| *module != case.program);
        let sources = [case.program.clone()].into_iter().chain(modules);
        CaseFiles {
            sources: sources.filter_map(|path| read(&path).map(|bytes| (path, bytes))).collect(),
            input: self.file(case, Kind::Input).as_ref().and_then(read),
            output: self.file(case, Kind::Output).as_ref().and_then(read),
        }
    }

    /// The modules that programs with a rule import. Each is part of that case, and no case of its own.
    pub(super) fn modules_of_rules(&self) -> HashSet<PathBuf> {
        let programs = self.search.found.iter().flat_map(Found::program);
        let with_rule = programs.filter(|program| self.rule(&Case::new(program, None)).is_some());
        with_rule.flat_map(|program| self.imports_of(program, &Arguments::default())).collect()
    }
}
