//! From what the user names to a program.

use std::path::{Path, PathBuf};

use anyhow::Result;
use esorun_toolkit::internal::program::decode;
use esorun_toolkit::{Language, Options, Program, Source};
use rand::TryRng;
use rand::rngs::SysRng;

use super::files::{read_source, read_stdin};
use super::status::as_error;

/// Reads a file, or standard input for `-`.
pub fn open(path: &Path, options: &Options, limit: usize) -> Result<Program> {
    let source = match options.language {
        _ if path == "-" => piped_source(limit)?,
        Some(language) => read_source(&complete(path, language), limit)?,
        None => read_source(path, limit)?,
    };
    identify(source, options)
}

pub fn piped_source(limit: usize) -> Result<Source> {
    Ok(decode("<stdin>", read_stdin(limit)?, limit)?)
}

/// Like [`Program::new`], but a language that nothing names is a mistake in usage.
pub fn identify(source: Source, options: &Options) -> Result<Program> {
    Program::identify(source, options).map_err(as_error)
}

/// A seed that differs from run to run. If the system gives no random numbers, the process id will do.
pub fn fresh_seed() -> u64 {
    SysRng.try_next_u64().unwrap_or_else(|_| std::process::id().into())
}

/// `path`, or if there is no such file, `path` with an extension of `language` that makes one.
pub fn complete(path: &Path, language: &Language) -> PathBuf {
    if path.exists() && !path.is_dir() {
        return path.into();
    }
    let extensions =
        language.extensions().iter().flat_map(|&lower| [lower.into(), lower.to_uppercase()]);
    let mut candidates = extensions.map(|extension: String| path.with_added_extension(extension));
    candidates.find(|candidate| candidate.is_file()).unwrap_or_else(|| path.into())
}

/// The same for a path that may be a folder to search, and only if `--lang` names a language.
pub fn complete_unless_folder(path: &Path, language: Option<&Language>) -> PathBuf {
    match language {
        Some(language) if !path.is_dir() => complete(path, language),
        _ => path.into(),
    }
}
