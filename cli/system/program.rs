//! Finding, reading and identifying a program.

use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use esorun_common::engine::Fault;
use esorun_common::{Diagnostic, Limit, Machine, Place, Source};

use crate::language::{LANGUAGES, Language};
use crate::options::dialect::Dialect;
use crate::options::limits::Limits;

/// Source with everything needed to load it.
#[derive(Clone, Debug)]
pub struct Program {
    pub source: Source,
    pub language: &'static Language,
    /// The command line's options over those of the `#!` line.
    pub dialect: Dialect,
}

impl Program {
    pub fn new(source: Source, options: &Dialect) -> Result<Self> {
        let dialect = options.over(Dialect::of(&source)?);
        let Some(language) = dialect.lang.or_else(|| Language::of(Path::new(source.name()))) else {
            let known = LANGUAGES.iter().flat_map(|language| language.extensions);
            let known: Vec<_> = known.map(|extension| format!(".{extension}")).collect();
            let (name, known) = (source.name(), known.join(", "));
            match source.path() {
                Some(_) => {
                    bail!("cannot tell the language of {name}; use --lang, or one of {known}")
                }
                None => bail!("cannot tell the language of {name}; name it with --lang"),
            }
        };
        Ok(Self { source, language, dialect })
    }

    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path, options: &Dialect, limit: usize) -> Result<Self> {
        let source = if path == "-" {
            decode("<stdin>", read_stdin(limit)?, limit)?
        } else {
            read_source(
                &options.lang.map_or(path.into(), |language| complete(path, language)),
                limit,
            )?
        };
        Self::new(source, options)
    }

    /// Loads it with its own seed, or else with `seed`.
    pub fn load(self, limits: &Limits, seed: u64) -> Result<Box<dyn Machine>, Fault> {
        let settings = limits.settings(self.dialect.seed.unwrap_or(seed));
        (self.language.load)(self.source, &self.dialect, &settings)
    }
}

/// A seed that differs from run to run.
pub fn fresh_seed() -> u64 {
    RandomState::new().hash_one(0)
}

/// `path`, or if there is no such file, `path` with an extension of `language` that makes one.
fn complete(path: &Path, language: &Language) -> PathBuf {
    if path.exists() && !path.is_dir() {
        return path.into();
    }
    let extensions =
        language.extensions.iter().flat_map(|&lower| [lower.into(), lower.to_uppercase()]);
    let mut candidates = extensions.map(|extension: String| path.with_added_extension(extension));
    candidates.find(|candidate| candidate.is_file()).unwrap_or_else(|| path.into())
}

pub fn read_source(path: &Path, limit: usize) -> Result<Source> {
    Ok(decode(&path.display().to_string(), read_file(path, limit)?, limit)?.with_path(path))
}

/// The bytes of a file, but at most one more than `limit`.
pub fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let file = open_file(path)?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_up_to(file, size, limit).with_context(|| format!("cannot read {}", path.display()))
}

/// The same for standard input.
pub fn read_stdin(limit: usize) -> Result<Vec<u8>> {
    read_up_to(io::stdin(), 0, limit).context("cannot read standard input")
}

pub fn open_file(path: &Path) -> Result<File> {
    if path.is_dir() {
        bail!("cannot read {}: it is a directory (folder), not a file", path.display());
    }
    File::open(path).with_context(|| format!("cannot read {}", path.display()))
}

fn read_up_to(reader: impl Read, expected: u64, limit: usize) -> io::Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), (limit as u64).saturating_add(1));
    bytes.try_reserve_exact(expected.min(most) as usize)?;
    reader.take(most).read_to_end(&mut bytes).map(|_| bytes)
}

pub fn decode(name: &str, bytes: Vec<u8>, limit: usize) -> Result<Source, Fault> {
    if bytes.len() > limit {
        return Err(Diagnostic::limit(Limit::Source).at(Place::start_of(name.into())));
    }
    Source::decode(name, bytes)
}

/// Any error as a diagnostic, for reports that go on to the next program.
pub fn as_fault(error: anyhow::Error) -> Fault {
    error.downcast().unwrap_or_else(|other| Diagnostic::error(format!("{other:#}")))
}

/// The programs at `paths`, in a stable order: each file as it is, and from each folder the files
/// with a language's extension, down to `depth` levels. Hidden entries are left out.
pub fn find(paths: &[PathBuf], depth: usize) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        if !path.is_dir() {
            found.push(path.clone());
            continue;
        }
        let walk = walkdir::WalkDir::new(path).max_depth(depth).follow_links(true);
        let shown = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
        };
        for entry in walk.sort_by_file_name().into_iter().filter_entry(shown) {
            let file = match entry {
                Ok(entry) if entry.file_type().is_file() => entry.into_path(),
                Ok(_) => continue,
                Err(error) => match error.path() {
                    _ if error.loop_ancestor().is_some() => continue,
                    // A broken link with a program's name fails when it is read.
                    Some(link) if !link.exists() => link.into(),
                    _ => bail!("cannot search {}: {error}", path.display()),
                },
            };
            if Language::of(&file).is_some() {
                found.push(tidy(&file).into());
            }
        }
    }
    let mut seen = std::collections::HashSet::new();
    found.retain(|path| seen.insert(tidy(path).to_owned()));
    Ok(found)
}

/// `path` without a leading `./`.
pub fn tidy(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}
