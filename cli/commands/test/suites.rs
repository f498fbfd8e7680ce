//! The suites that the command line names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, bail};
use esorun_toolkit::internal::judge::KnownFailures;
use esorun_toolkit::internal::suite::{BuiltIn, Selected, Snapshot, Suite};
use esorun_toolkit::{Diagnostic, Limits};

use super::args::Args;
use crate::show::path::name_of;
use crate::system::files::disk::Disk;
use crate::system::files::read_source;

#[derive(Debug)]
pub struct Suites<'a> {
    pub args: &'a Args,
    /// The built-in suites, and then one suite for all paths on the disk.
    all: Vec<Suite>,
    pub disk: Arc<Snapshot>,
    pub known_failures: KnownFailures,
}

impl<'a> Suites<'a> {
    pub fn find(args: &'a Args) -> Result<Self> {
        let (on_disk, names): (Vec<_>, Vec<_>) =
            args.paths.iter().cloned().partition(|path| path.try_exists().unwrap_or(true));
        let mut all: Vec<Suite> = Vec::new();
        for path in &names {
            let built_in = built_in_at(path)?;
            let name = built_in.name();
            if args.bless || args.lcov.is_some() {
                let option = if args.bless { "--bless" } else { "--lcov" };
                bail!(
                    "{option} needs files, and {name} is built in; `esorun export {name} {name}` writes them"
                );
            }
            if !all.iter().any(|suite| suite.built_in_name() == Some(name)) {
                all.push(built_in.suite_in(name.as_ref()));
            }
        }
        let disk = Arc::new(Snapshot::new(Arc::new(Disk)));
        all.push(Suite::at(disk.clone(), &on_disk));

        let read = |file: &PathBuf| read_source(file, Limits::default().source_bytes());
        let list = args.known_failures.as_ref().map(read).transpose()?;
        Ok(Self {
            args,
            all,
            disk,
            known_failures: list.as_ref().map(KnownFailures::parse).unwrap_or_default(),
        })
    }

    /// The cases that pass `--filter`, `--exclude` and `--lang`.
    pub fn cases(&self) -> Vec<Selected<'_>> {
        self.all.iter().flat_map(|suite| suite.select(self.args.filter())).collect()
    }

    /// For coverage, keeps the files as they are now, so that it counts what was judged. The programs
    /// of `cases` are read at once.
    pub fn keep_files<'b>(&self, cases: impl Iterator<Item = &'b Selected<'b>>) {
        if self.args.wants_coverage() {
            let on_disk = cases.filter(|selected| selected.suite.built_in_name().is_none());
            self.disk.start(on_disk.map(|selected| selected.case.program.as_path()));
        }
    }

    /// The files with a case's extension that no program reads.
    pub fn unused(&self) -> Vec<PathBuf> {
        self.all.iter().flat_map(|suite| suite.unused(self.args.filter())).collect()
    }

    /// A warning for each known failure that names no case.
    pub fn warnings(&self) -> impl Iterator<Item = Box<Diagnostic>> {
        let places = self.known_failures.unmatched(&self.all).into_iter();
        places.map(|place| {
            Diagnostic::warning("this known failure names no case")
                .at(place.clone())
                .hint("--list shows the names")
        })
    }
}

/// The built-in suite that `path` names, given that there is no such file or folder.
fn built_in_at(path: &Path) -> Result<BuiltIn> {
    let name = name_of(path);
    let hint = match BuiltIn::among(BuiltIn::suites(), &name) {
        Ok(built_in) => return Ok(built_in),
        Err(hint) => hint,
    };
    if let Some((suite, part)) = name.split_once(['/', '\\'])
        && !part.is_empty()
        && !Path::new(suite).exists()
        && BuiltIn::among(BuiltIn::suites(), suite).is_ok()
    {
        bail!(
            "there is no file or folder {name}; for a part of the built-in suite, write {suite} --filter {part}"
        );
    }
    match name.rsplit_once(':') {
        Some((program, _)) if Path::new(program).is_file() => {
            bail!("there is no file or folder {name}; to run one case, write --filter {name}")
        }
        _ if name.contains(['.', '/', '\\']) => bail!("there is no file or folder {name}"),
        _ => bail!("there is no file or folder {name}, and no such task; {hint}"),
    }
}
