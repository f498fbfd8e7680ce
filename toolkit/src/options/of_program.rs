//! What the host, or a program's own `#!` line, says about a program.

use super::arguments::Arguments;
use crate::language::Language;
use crate::language::dialect::Dialect;
use crate::limits::Limits;

/// How a program is read. Its `#!` line fills in whatever these leave open.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The language. With none here or on the `#!` line, the extension of the source's name decides.
    pub language: Option<&'static Language>,
    /// The seed of the program's random numbers. With none here or on the `#!` line, it is 0.
    pub seed: Option<u64>,
    /// The variant of the language.
    pub dialect: Dialect,
}

impl Options {
    /// These options, with those of `file` for whatever they leave open.
    pub(crate) fn over(&self, file: &Arguments) -> Self {
        let given = Arguments::giving(self, &Limits::default());
        let left_open = file.only(|row| given.iter().all(|argument| argument.row != row));
        let mut merged = left_open.added_to(self.clone());
        // The file must not unload a module that the host has asked for.
        if self.dialect.retract.is_empty() {
            merged.dialect.retract.retain(|module| !self.dialect.extend.contains(module));
        }
        merged
    }
}
