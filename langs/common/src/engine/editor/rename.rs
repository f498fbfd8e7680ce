//! A request to rename one of a program's own symbols.
//!
//! A language answers with the changes, if it is sure that the program will still do the same.
//! Otherwise it refuses, with an error whose message is the reason.

use crate::engine::{Change, Description, Fault, SemanticToken, Symbol};
use crate::{Diagnostic, Place, Severity, Source};

#[derive(Clone, Copy, Debug)]
pub struct RenameRequest<'a> {
    pub source: &'a Source,
    pub description: &'a Description,
    pub symbol: &'a Symbol,
    /// It is not empty, and holds no hidden character.
    pub new_name: &'a str,
}

/// Changes to the source that is called `file`. They do not overlap.
#[derive(Clone, Debug)]
pub struct FileChanges {
    pub file: String,
    pub changes: Vec<Change>,
}

impl<'a> RenameRequest<'a> {
    /// Every token, with its text.
    pub fn tokens(&self) -> impl Iterator<Item = (&'a SemanticToken, &'a str)> + use<'a> {
        let text = self.source.text();
        self.description.tokens.iter().map(|token| (token, &text[token.range.clone()]))
    }

    pub fn refusal(&self, reason: impl Into<String>, token: &SemanticToken) -> Fault {
        Diagnostic::error(reason).at(Place::new(self.source, token.range.clone()))
    }

    /// The new name in place of each occurrence of the symbol.
    pub fn replace_all(&self) -> Vec<FileChanges> {
        let change =
            |old: &SemanticToken| Change { range: old.range.clone(), text: self.new_name.into() };
        let changes = self.description.occurrences(self.symbol).map(change).collect();
        vec![FileChanges { file: self.source.name().into(), changes }]
    }
}

/// The refusal for a program that has `error`, and so cannot be read to its end.
pub fn fix_error_first(error: &Diagnostic) -> Fault {
    let mut refusal = Diagnostic::error(format!("first mend this: {}", error.message));
    refusal.place = error.place.clone();
    refusal
}

/// Refuses if any of what `check` finds is more than a warning.
pub fn require_no_error(findings: &[Diagnostic]) -> Result<(), Fault> {
    match findings.iter().find(|finding| finding.severity != Severity::Warning) {
        Some(error) => Err(fix_error_first(error)),
        None => Ok(()),
    }
}
