//! Coverage as an LCOV tracefile.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use esorun_toolkit::internal::suite::Kind;
use esorun_toolkit::{Diagnostic, Language};

use crate::commands::test::coverage::FileCoverage;
use crate::show::diagnostic::render;
use crate::system::console;
use crate::system::files::save::save;

/// Refuses a folder, a program and a case's file. Someone who writes `esorun test --lcov sum.mw` has
/// forgotten to name the LCOV file, and would otherwise overwrite the program.
pub fn check_path(path: PathBuf) -> Result<PathBuf> {
    if path.is_dir() {
        bail!("that is a folder; name the file to write, such as lcov.info");
    }
    if Language::of(&path).is_some() || Kind::of(&path).is_some() {
        bail!("that name is for a program or a case; name the file to write, such as lcov.info");
    }
    Ok(path)
}

pub fn write(path: &Path, files: &[FileCoverage]) -> Result<()> {
    let mut out = Vec::new();
    // genhtml warns about a file that has no lines.
    for FileCoverage { name, path, coverage } in files.iter().filter(|it| it.coverage.code > 0) {
        let path = path.as_os_str().as_encoded_bytes();
        if path.contains(&b'\n') || path.contains(&b'\r') {
            let message = format!("LCOV cannot name {name}, since its path holds a line end");
            console::say(&render(&Diagnostic::warning(message)));
            continue;
        }
        out.extend([b"TN:\nSF:", path, b"\n"].concat());
        coverage.lines.iter().try_for_each(|(line, hits)| writeln!(out, "DA:{line},{hits}"))?;
        let hit = coverage.lines.iter().filter(|&&(_, hits)| hits > 0).count();
        writeln!(out, "LF:{}\nLH:{hit}\nend_of_record", coverage.lines.len())?;
    }
    save(path, &out)
}
