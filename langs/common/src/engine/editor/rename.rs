//! What a language is asked when one of a program's own terms is to get another name.
//!
//! It answers with the changes if they are sure to leave the program doing the same. Otherwise it
//! refuses, with an error whose message is the reason.

use crate::engine::{Change, Description, Fault, Stretch, Term};
use crate::{Diagnostic, Place, Severity, Source};

#[derive(Clone, Copy, Debug)]
pub struct Renaming<'a> {
    pub source: &'a Source,
    pub description: &'a Description,
    pub term: &'a Term,
    /// It is not empty, and holds no hidden character.
    pub new_name: &'a str,
}

/// Changes to the source that is called `file`. They do not overlap.
#[derive(Clone, Debug)]
pub struct Revision {
    pub file: String,
    pub changes: Vec<Change>,
}

impl<'a> Renaming<'a> {
    /// Every stretch, with its text.
    pub fn stretches(&self) -> impl Iterator<Item = (&'a Stretch, &'a str)> + use<'a> {
        let text = self.source.text();
        self.description.stretches.iter().map(|stretch| (stretch, &text[stretch.range.clone()]))
    }

    pub fn refusal(&self, reason: impl Into<String>, stretch: &Stretch) -> Fault {
        Diagnostic::error(reason).at(Place::new(self.source, stretch.range.clone()))
    }

    /// The new name in place of each mention of the term.
    pub fn everywhere(&self) -> Vec<Revision> {
        let change =
            |old: &Stretch| Change { range: old.range.clone(), text: self.new_name.into() };
        let changes = self.description.mentions(self.term).map(change).collect();
        vec![Revision { file: self.source.name().into(), changes }]
    }
}

/// The refusal for a program that has `error`, and so cannot be read to its end.
pub fn mend_first(error: &Diagnostic) -> Fault {
    let mut refusal = Diagnostic::error(format!("first mend this: {}", error.message));
    refusal.place = error.place.clone();
    refusal
}

/// Refuses if any of what `check` finds is more than a warning.
pub fn require_no_error(findings: &[Diagnostic]) -> Result<(), Fault> {
    match findings.iter().find(|finding| finding.severity != Severity::Warning) {
        Some(error) => Err(mend_first(error)),
        None => Ok(()),
    }
}
