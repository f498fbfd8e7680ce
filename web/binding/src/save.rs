//! Saving one tab, so that the binary runs the file as the page runs the tab.

use esorun_toolkit::internal::message::Fault;
use esorun_toolkit::internal::options::Argument;
use esorun_toolkit::internal::program::Standalone;
use esorun_toolkit::internal::{message, text};
use esorun_toolkit::{Limits, Program, Source};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::hints::for_page;
use crate::job::Job;

#[derive(Serialize, Tsify)]
pub struct SavedFile {
    /// Without its folders, since a page cannot choose those.
    name: String,
    text: String,
    /// Sentences about what was added to the text, and what else the file needs.
    remarks: Vec<String>,
}

/// The active file. `seed_in_use` is that of its last run, if the run drew a random number.
#[wasm_bindgen(js_name = fileToSave)]
pub fn file_to_save(job: Ts<Job>, seed_in_use: Option<String>) -> Result<Ts<SavedFile>, JsError> {
    let job = job.to_rust()?;
    let file = job.file();
    let (folder, name) = file.name.rsplit_once('/').unwrap_or(("", &file.name));
    let mut saved = SavedFile { name: name.into(), text: file.code.clone(), remarks: Vec::new() };
    match job.program() {
        Ok((program, limits)) if job.is_program() => {
            saved.add_options(&program, &limits, seed_in_use);
        }
        Ok(_) => {}
        Err(fault) => saved.remarks.push(format!("It has no options, since {}.", cause(&fault))),
    }
    if let Err(fault) = Source::decode(name, saved.text.clone().into()) {
        saved.remarks.push(format!("esorun will refuse it: {}.", cause(&fault)));
    }
    let imports = job.imports();
    if !imports.is_empty() {
        saved
            .remarks
            .push(format!("It needs {}, which you must save too.", text::listed(&imports)));
    }
    let is_tied_by_imports = !imports.is_empty() || !job.importers().is_empty();
    if is_tied_by_imports && !folder.is_empty() {
        saved.remarks.push(format!("It belongs in the folder {folder}."));
    }
    Ok(saved.into_ts()?)
}

impl SavedFile {
    fn add_options(&mut self, program: &Program, limits: &Limits, seed_in_use: Option<String>) {
        let Standalone { text, added, missing } = Standalone::new(program);
        self.text = text;
        if !added.is_empty() {
            let options = added.line();
            self.remarks
                .push(format!("Its #! line gives `{options}`, so that it runs as it does here."));
        }
        let mut needed: Vec<_> = missing.iter().map(Argument::as_switch).collect();
        if needed.extract_if(.., |switch| switch == "-e").count() > 0 {
            self.remarks
                .push("It has no codebox, so esorun runs it only as code after `-e`.".into());
        }
        needed.extend(limits.strict.then(|| "--strict".into()));
        // The page's default seed stays off the `#!` line, where it would make every run alike.
        let default_seed = seed_in_use.filter(|_| program.seed().is_none());
        needed.extend(default_seed.map(|seed| format!("--seed {seed}")));
        if !needed.is_empty() {
            let options = needed.join(" ");
            self.remarks.push(format!("To run it as here, give esorun `{options}`."));
        }
    }
}

fn cause(fault: &Fault) -> String {
    message::summary(&for_page(fault))
}
