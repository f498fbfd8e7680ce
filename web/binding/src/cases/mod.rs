//! Test cases, which the page holds as text where a suite has files.

pub mod arguments;
pub mod from_files;
pub mod judge;
mod to_files;

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::job::ProgramFile;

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

impl TestCase {
    fn is_for(&self, file: &ProgramFile) -> bool {
        self.program.is_empty() || self.program == file.name
    }
}
