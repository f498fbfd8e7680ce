//! How each language does the same small thing.
//!
//! The idioms are written once, in `idioms.txt`. After a `# topic` and a `## title`, each line is
//! `key: value`:
//!
//! | Key | Value |
//! |---|---|
//! | `keys` | the symbols that the idiom is about, and words to find it by |
//! | `input` | what the snippets read |
//! | `writes`, `warns`, `fails` | the outcome: an output, in which `\n` is a line end, or a part of a message |
//! | a language, and then its switches | its snippet; with no value, the lines after it that start with `\| ` |
//! | a language, and then `cannot` | the reason |
//!
//! An outcome that stands before the snippets holds for all of them. An outcome that follows a snippet
//! replaces it for that snippet.

mod parse;
pub mod search;

use esorun_common::Source;
use esorun_common::engine::{Fault, visible};

use crate::language::Language;
use crate::options::arguments::Arguments;
use crate::program::Program;

#[derive(Clone, Debug, Default)]
pub struct Idiom {
    pub topic: &'static str,
    pub title: &'static str,
    pub keys: Vec<&'static str>,
    pub input: &'static str,
    /// One for each language, in their order: a snippet, or why there can be none.
    pub cells: Vec<(&'static Language, Result<Snippet, &'static str>)>,
}

#[derive(Clone, Debug)]
pub struct Snippet {
    pub code: String,
    /// What it needs, apart from `-e`.
    pub switches: Arguments,
    pub outcome: SnippetOutcome,
}

/// What a run of a snippet does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SnippetOutcome {
    pub output: String,
    /// A part of the message of its warning, and of its error.
    pub warning: Option<&'static str>,
    pub error: Option<&'static str>,
}

impl Idiom {
    pub fn all() -> Vec<Self> {
        // A test holds the text to the format.
        parse::idioms(include_str!("idioms.txt")).unwrap_or_default()
    }

    pub fn snippets(&self) -> impl Iterator<Item = (&'static Language, &Snippet)> {
        self.cells.iter().filter_map(|(language, cell)| Some((*language, cell.as_ref().ok()?)))
    }

    /// The outcome of its snippets, unless they differ.
    fn common_outcome(&self) -> Option<&SnippetOutcome> {
        let mut outcomes = self.snippets().map(|(_, snippet)| &snippet.outcome);
        outcomes.next().filter(|&first| outcomes.all(|other| other == first))
    }

    /// What follows its title, such as `reads "A", writes "65"`.
    pub fn summary(&self) -> String {
        let input = (!self.input.is_empty()).then(|| format!("reads \"{}\"", self.input));
        let outcome = match self.common_outcome() {
            Some(outcome) => outcome.phrase(),
            None if self.snippets().next().is_none() => "it cannot be done".into(),
            None => "the results differ".into(),
        };
        input.into_iter().chain([outcome]).collect::<Vec<_>>().join(", ")
    }

    /// What is said beside one of its snippets: the options, and the outcome if that is not common to all.
    pub fn note_on(&self, snippet: &Snippet) -> String {
        let options =
            (!snippet.switches.is_empty()).then(|| format!("with {}", snippet.switches.line()));
        let outcome =
            self.common_outcome().is_none().then(|| format!("→ {}", snippet.outcome.phrase()));
        options.into_iter().chain(outcome).collect::<Vec<_>>().join(" ")
    }
}

impl Snippet {
    /// The program that `-e` would make of the snippet.
    pub fn program(&self, language: &'static Language) -> Result<Program, Fault> {
        let source = Source::new(format!("idiom.{}", language.extensions()[0]), &self.code);
        let mut options = self.switches.options();
        options.dialect.snippet = language.is_snippet(&source);
        Program::new(source, &options)
    }
}

impl SnippetOutcome {
    /// Such as `writes "a", then fails: division by zero`.
    fn phrase(&self) -> String {
        let output = match &*self.output {
            "" => "writes nothing".into(),
            text => format!("writes \"{}\"", visible(text)),
        };
        match (self.warning, self.error) {
            (_, Some(error)) if self.output.is_empty() => format!("fails: {error}"),
            (_, Some(error)) => format!("{output}, then fails: {error}"),
            (Some(warning), None) => format!("{output}, and warns: {warning}"),
            (None, None) => output,
        }
    }
}
