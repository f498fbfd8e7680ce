//! `--input`.

use std::path::{Path, PathBuf};

use esorun_toolkit::Diagnostic;

use crate::show::diagnostic::render;
use crate::show::path::name_of;
use crate::system::console;

/// The last of the files given with `--input`. Each other one gets a warning.
pub fn input_file(given: &[PathBuf]) -> Option<&Path> {
    let (last, earlier) = given.split_last()?;
    for file in earlier {
        let message = format!("{} is not read: only the last --input counts", name_of(file));
        console::say(&render(&Diagnostic::warning(message)));
    }
    Some(last)
}
