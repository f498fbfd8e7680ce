//! The cases of a suite, as they are found on the disk.

pub mod listing;
pub mod select;

use std::path::PathBuf;

use anyhow::{Context, Result};
pub use esorun_toolkit::internal::suite::{Case, Catalog, Kind};
use esorun_toolkit::internal::suite::{Expectation, Expected};

use crate::show::path::name_of;
use crate::system::files::is_file_or_broken_link;

/// The toolkit knows which names the files of a [`Case`] may have. This looks for them.
pub trait CaseFiles {
    /// The file of this `kind` that applies.
    fn find(&self, kind: Kind) -> Option<PathBuf>;

    /// The same, but never a shared one.
    fn find_own(&self, kind: Kind) -> Option<PathBuf>;

    fn has_expectation(&self) -> bool {
        self.find(Kind::Output).is_some() || self.find(Kind::Error).is_some()
    }

    fn has_input_or_expectation(&self) -> bool {
        self.has_expectation() || self.find(Kind::Input).is_some()
    }

    /// Reads the `.out` and the `.err`, for a run by esorun or by an external command.
    fn expectation(&self, is_external: bool) -> Result<Expectation> {
        let with_contents = |file: PathBuf| -> Result<_> {
            let name = name_of(&file);
            let contents = std::fs::read(&file).with_context(|| format!("cannot read {name}"))?;
            Ok(Expected { name, contents })
        };
        let read = |kind| self.find(kind).map(with_contents).transpose();
        Ok(Expectation {
            output: read(Kind::Output)?,
            error: read(Kind::Error)?,
            accepts_any_message: is_external,
        })
    }
}

impl CaseFiles for Case {
    fn find(&self, kind: Kind) -> Option<PathBuf> {
        self.candidates(kind).find(|file| is_file_or_broken_link(file))
    }

    fn find_own(&self, kind: Kind) -> Option<PathBuf> {
        kind.spellings(self.own(kind)).into_iter().find(|file| is_file_or_broken_link(file))
    }
}
