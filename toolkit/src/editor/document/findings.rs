//! What `check` finds, each thing at some bytes of the document.

use std::ops::Range;
use std::rc::Rc;

use esorun_common::Diagnostic;
use esorun_common::engine::visible;

use super::{Document, Location};
use crate::limits::Limits;
use crate::message;

#[derive(Debug)]
pub struct Finding {
    pub diagnostic: Diagnostic,
    /// For a fault in another file, this is the import that leads to it.
    pub range: Range<usize>,
    /// The fault itself, if it is in a module that can be read.
    pub elsewhere: Option<Location>,
    pub(super) is_own: bool,
}

impl Document {
    pub fn findings(&self) -> &[Finding] {
        self.findings.get_or_init(|| {
            let diagnostics = match &self.program {
                Ok(program) => program.clone().check(&Limits::default()),
                Err(fault) => vec![Diagnostic::clone(fault)],
            };
            diagnostics.into_iter().map(|diagnostic| self.locate(diagnostic)).collect()
        })
    }

    fn locate(&self, diagnostic: Diagnostic) -> Finding {
        let place = diagnostic.place.clone();
        let mut finding = Finding { diagnostic, range: 0..0, elsewhere: None, is_own: false };
        let Some(place) = place else { return finding };
        if place.file == self.source.name() {
            finding.range = place.range;
            finding.is_own = true;
        } else if let Some(module) =
            self.imported().iter().find(|it| it.source.name() == place.file)
        {
            finding.range = module.through.clone();
            finding.elsewhere =
                Some(Location { source: Rc::clone(&module.source), range: place.range });
        }
        finding
    }
}

impl Finding {
    /// The cause and the hint, after the position if that is in another file.
    pub fn message(&self) -> String {
        if !self.is_own {
            return message::summary(&self.diagnostic);
        }
        message::with_hint(visible(&self.diagnostic.message).into(), &self.diagnostic)
    }
}
