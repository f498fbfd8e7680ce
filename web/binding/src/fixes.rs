//! The toolkit's fixes, as buttons.

use std::rc::Rc;

use esorun_toolkit::internal::editor;
use esorun_toolkit::internal::editor::{Document, Fix, Utf16};
use esorun_toolkit::{Diagnostic, Place};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::hints::label_of;
use crate::job::Job;
use crate::positions::Change;

#[derive(Default, Serialize, Tsify)]
pub struct Fixes {
    fixes: Vec<QuickFix>,
}

#[derive(Serialize, Tsify)]
pub struct QuickFix {
    /// The place of the finding that it is for, as in its message.
    place: Option<String>,
    title: String,
    changes: Vec<Change>,
    /// A switch to turn on, in place of any change to the text.
    switch: Option<String>,
}

/// The fixes for the first `count` findings, and for the notes. Each is tried out before it is
/// offered, which is too slow to do at every keystroke.
#[wasm_bindgen]
pub fn fixes(job: Ts<Job>, count: usize) -> Result<Ts<Fixes>, JsError> {
    let job = job.to_rust()?;
    let source = Rc::new(job.file().source());
    let units = Utf16::of(source.text());
    let document =
        job.options().ok().and_then(|(options, _)| Document::new(source, &options, None));
    let Some(document) = document else { return Ok(Fixes::default().into_ts()?) };

    let mut fixes = Vec::new();
    for finding in document.findings().iter().take(count) {
        let diagnostic = &finding.diagnostic;
        fixes.extend(document.fixes(finding).into_iter().map(|fix| match &fix.purpose {
            Fix::AddOption(switch) => QuickFix::turning_on(switch, diagnostic),
            _ => QuickFix::changing(fix.title, &fix.changes, &units, diagnostic),
        }));
    }
    for note in job.program().map(|(program, _)| program.notes()).unwrap_or_default() {
        if let Some(Fix::AddOption(switch)) = &note.fix {
            fixes.push(QuickFix::turning_on(switch, &note));
        }
    }
    Ok(Fixes { fixes }.into_ts()?)
}

impl QuickFix {
    /// An editor puts the option on the `#!` line. The page has a checkbox for it, which costs no bytes.
    fn turning_on(switch: &str, finding: &Diagnostic) -> Self {
        Self {
            place: finding.place.as_ref().map(Place::to_string),
            title: format!("Turn on {}", label_of(switch)),
            changes: Vec::new(),
            switch: Some(switch.into()),
        }
    }

    fn changing(
        title: String,
        changes: &[editor::Change],
        units: &Utf16,
        finding: &Diagnostic,
    ) -> Self {
        Self {
            place: finding.place.as_ref().map(Place::to_string),
            title,
            changes: changes.iter().map(|change| Change::new(units, change)).collect(),
            switch: None,
        }
    }
}
