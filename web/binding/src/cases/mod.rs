//! Test cases, which the page holds as text where a suite has files.

pub mod judge;
mod to_files;

use esorun_toolkit::Language;
use esorun_toolkit::internal::message::Fault;
use esorun_toolkit::internal::options::Arguments;
use esorun_toolkit::internal::suite::ArgsFile;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::job::{Job, args_file};

pub const MAX_CASES: usize = 50;
/// Bytes in each text of a case.
pub const MAX_CASE_TEXT: usize = 64 << 10;

#[derive(Clone, Debug, Default, PartialEq, Deserialize, Serialize, Tsify)]
pub struct TestCase {
    /// The LABEL of `name.LABEL.in`. It may be empty.
    pub label: String,
    /// The name of the one program that it is for, or nothing if it is for all.
    pub program: String,
    /// This field and those below are what the `.in`, `.out`, `.err` and `.args` would hold.
    pub input: String,
    pub output: Option<String>,
    pub error: Option<String>,
    pub args: String,
}

/// Those of a case's options that concern a program in `language`, unless they name another.
pub fn concerning(file: &ArgsFile, language: &Language) -> Arguments {
    let all = file.arguments();
    let language = all.language().unwrap_or(language);
    all.only(|row| row.applies_to(language))
}

impl TestCase {
    pub fn has_expectation(&self) -> bool {
        self.output.is_some() || self.error.is_some()
    }

    /// Which of `cases` the active file runs on. A case for every program leaves out modules and blank files.
    fn indices_for(cases: &[Self], job: &Job) -> Vec<usize> {
        let is_program = job.is_program();
        let is_for = |case: &Self| {
            case.program == job.file().name || (case.program.is_empty() && is_program)
        };
        (0..cases.len()).filter(|&index| is_for(&cases[index])).collect()
    }

    /// Its options. As in a shared `.args` file, each must suit one of the programs that it is for.
    fn options(&self, job: &Job) -> Result<ArgsFile, Fault> {
        let files = job.files.iter().filter(|file| self.program.is_empty() && !file.is_blank());
        let languages =
            [job.file()].into_iter().chain(files).flat_map(|file| Language::named(&file.language));
        args_file(&self.args, &languages.collect::<Vec<_>>())
    }
}
