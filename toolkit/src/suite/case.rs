//! One case of a program, and the files that belong to it.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::language::Language;
use crate::text::name_of;
use crate::tree::tidy;

/// What a file beside a program is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Input,
    Output,
    Error,
    Arguments,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Input, Self::Output, Self::Error, Self::Arguments];

    pub(super) fn extension(self) -> &'static str {
        match self {
            Self::Input => "in",
            Self::Output => "out",
            Self::Error => "err",
            Self::Arguments => "args",
        }
    }

    pub fn of(file: &Path) -> Option<Self> {
        let extension = file.extension()?;
        Self::ALL.into_iter().find(|kind| extension.eq_ignore_ascii_case(kind.extension()))
    }

    /// `file` with its extension in each letter case.
    pub fn spellings(self, file: PathBuf) -> [PathBuf; 2] {
        let upper = file.with_extension(self.extension().to_uppercase());
        [file, upper]
    }
}

/// A program, and which of its sets of files it runs with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Case {
    pub program: PathBuf,
    /// What stands before `.in` in `name.LABEL.in`.
    pub label: Option<OsString>,
}

impl Case {
    pub fn new(program: &Path, label: Option<&OsStr>) -> Self {
        Self { program: program.into(), label: label.map(Into::into) }
    }

    /// `name.ext`, or `name.ext:LABEL`.
    pub fn name(&self) -> String {
        match &self.label {
            Some(label) => format!("{}:{}", name_of(&self.program), name_of(label)),
            None => name_of(&self.program),
        }
    }

    pub fn language(&self) -> Option<&'static Language> {
        Language::of(&self.program)
    }

    /// The same case, however its path was spelt.
    pub fn tidy(&self) -> Self {
        Self::new(tidy(&self.program), self.label.as_deref())
    }

    /// `name.ext.out`, or `name.ext.LABEL.out`.
    pub fn own(&self, kind: Kind) -> PathBuf {
        self.file(self.program.clone(), kind)
    }

    /// `name.out`, or `name.LABEL.out`. Programs of this name in other languages read it too.
    pub fn shared(&self, kind: Kind) -> PathBuf {
        self.file(self.program.with_extension(""), kind)
    }

    fn file(&self, mut path: PathBuf, kind: Kind) -> PathBuf {
        if let Some(label) = &self.label {
            path.add_extension(label);
        }
        path.add_extension(kind.extension());
        path
    }

    /// Every name that its file of this `kind` may have. The first that exists counts.
    pub fn candidates(&self, kind: Kind) -> impl Iterator<Item = PathBuf> + use<> {
        let mut files = vec![self.own(kind), self.shared(kind)];
        // A program's options hold for each of its cases that has none.
        if kind == Kind::Arguments && self.label.is_some() {
            let unlabelled = Self::new(&self.program, None);
            files.extend([unlabelled.own(kind), unlabelled.shared(kind)]);
        }
        files.into_iter().flat_map(move |file| kind.spellings(file))
    }
}
