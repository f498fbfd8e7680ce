//! Which tabs import which.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use crate::job::{Job, file_of};

impl Job {
    /// The names of the other files that the active one imports, directly or not.
    pub fn imports(&self) -> Vec<String> {
        let sources = self.program().map(|(program, _)| program.imported_files());
        let files = sources.iter().flatten().filter_map(|source| file_of(&self.files, source));
        files.map(|file| file.name.clone()).collect()
    }

    /// The indices of the programs that import the active file, directly or not.
    pub fn importers(&self) -> Vec<usize> {
        let is_importer = |&active: &usize| {
            let other = Self { active, ..self.clone() };
            other.imports().contains(&self.file().name) && other.is_program()
        };
        (0..self.files.len()).filter(is_importer).collect()
    }
}

#[wasm_bindgen(js_name = importsOf)]
pub fn imports_of(job: Ts<Job>) -> Result<Vec<String>, JsError> {
    Ok(job.to_rust()?.imports())
}

/// The indices of the programs that can be run in place of the active file. There are none if that
/// can run by itself.
#[wasm_bindgen(js_name = programsFor)]
pub fn programs_for(job: Ts<Job>) -> Result<Vec<usize>, JsError> {
    // A seed that is no number must not hide the imports.
    let job = Job { seed: String::new(), ..job.to_rust()? };
    let importers = job.importers();
    let runs_alone = || job.program().and_then(|(program, limits)| program.load(&limits)).is_ok();
    Ok(if importers.is_empty() || runs_alone() { Vec::new() } else { importers })
}
