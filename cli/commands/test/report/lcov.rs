//! Coverage as an LCOV tracefile.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf, is_separator};

use anyhow::{Result, bail};
use esorun_toolkit::internal::profile::Function;
use esorun_toolkit::internal::program::Encoding;
use esorun_toolkit::internal::suite::Kind;
use esorun_toolkit::internal::text::visible;
use esorun_toolkit::internal::tree::Tree;
use esorun_toolkit::{Diagnostic, Language};

use crate::commands::test::coverage::{FileCoverage, SuiteCoverage};
use crate::show::diagnostic::render;
use crate::system::console;

/// Refuses a folder, a program and a case's file. Someone who writes `esorun test --lcov sum.mw` has
/// forgotten to name the LCOV file, and would otherwise overwrite the program.
pub fn check_path(path: PathBuf) -> Result<PathBuf> {
    if path.is_dir() || path.to_string_lossy().ends_with(is_separator) {
        bail!("that is a folder; name the file to write, such as lcov.info");
    }
    if Language::of(&path).is_some() || Kind::of(&path).is_some() {
        bail!("that name is for a program or a case; name the file to write, such as lcov.info");
    }
    Ok(path)
}

/// The tracefile for a `suite` whose files are in `tree`.
pub fn tracefile(suite: &SuiteCoverage, tree: &dyn Tree) -> io::Result<Vec<u8>> {
    let mut out = Vec::new();
    // genhtml warns about a file that has no lines.
    for file in suite.files.iter().filter(|file| !file.coverage.lines.is_empty()) {
        let path = without_verbatim_prefix(file.path.as_os_str().as_encoded_bytes());
        if path.contains(&b'\n') || path.contains(&b'\r') {
            let message =
                format!("LCOV cannot name {}, since its path holds a line end", file.name);
            console::say(&render(&Diagnostic::warning(message)));
            continue;
        }
        out.extend([&b"TN:\nSF:"[..], &path, b"\n"].concat());
        let numbers = LineNumbers::of(&file.path, tree);
        write_functions(file, &numbers, &mut out)?;
        write_lines(file, &numbers, &mut out)?;
        writeln!(out, "end_of_record")?;
    }
    Ok(out)
}

fn write_functions(
    file: &FileCoverage,
    numbers: &LineNumbers,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let is_known =
        |(function, _): &(&Function, _)| function.calls > 0 || file.coverage.is_complete();
    let named = file.functions.iter().zip(distinct_names(&file.functions));
    let functions: Vec<_> = named.filter(is_known).collect();
    for (function, name) in &functions {
        // genhtml refuses a function on a line that has no count, such as the border of a codebox.
        let lines = &file.coverage.lines;
        let next = lines.partition_point(|&(line, _)| line < function.line);
        let (line, _) = lines[next.min(lines.len() - 1)];
        writeln!(out, "FN:{},{name}", numbers.for_line(line))?;
    }
    for (function, name) in &functions {
        writeln!(out, "FNDA:{},{name}", function.calls)?;
    }
    let hit = functions.iter().filter(|(function, _)| function.calls > 0).count();
    writeln!(out, "FNF:{}\nFNH:{hit}", functions.len())
}

fn write_lines(file: &FileCoverage, numbers: &LineNumbers, out: &mut Vec<u8>) -> io::Result<()> {
    let mut lines: Vec<_> =
        file.coverage.lines.iter().map(|&(line, hits)| (numbers.for_line(line), hits)).collect();
    // Of lines that have got the same number, the least used one is kept.
    lines.sort_unstable();
    lines.dedup_by_key(|&mut (line, _)| line);
    lines.iter().try_for_each(|(line, hits)| writeln!(out, "DA:{line},{hits}"))?;
    let hit = lines.iter().filter(|&&(_, hits)| hits > 0).count();
    writeln!(out, "LF:{}\nLH:{hit}", lines.len())
}

/// LCOV knows a function by its name alone, and takes a comma for the end of a field.
fn distinct_names(functions: &[Function]) -> impl Iterator<Item = String> {
    let (mut taken, mut repeats) = (HashSet::new(), HashMap::new());
    functions.iter().map(move |function| {
        let plain = visible(&function.name).replace(',', "\\u{2c}");
        let mut name = plain.clone();
        while !taken.insert(name.clone()) {
            let number = repeats.entry(&function.name).and_modify(|it| *it += 1).or_insert(2);
            name = format!("{plain} ({number})");
        }
        name
    })
}

/// To esorun, a CR alone ends a line. To the tools that read LCOV, only an LF does.
struct LineNumbers {
    /// The number of each line that such a CR ends.
    ended_by_cr: Vec<usize>,
}

impl LineNumbers {
    fn of(path: &Path, tree: &dyn Tree) -> Self {
        let bytes = tree.read(path, usize::MAX).unwrap_or_default();
        let text = Encoding::decode(bytes).map(|(text, _)| text).unwrap_or_default();
        let text = text.replace("\r\n", "\n");
        let ends = (1..).zip(text.matches(['\r', '\n']));
        Self { ended_by_cr: ends.filter(|&(_, end)| end == "\r").map(|(line, _)| line).collect() }
    }

    fn for_line(&self, line: usize) -> usize {
        line - self.ended_by_cr.partition_point(|&earlier| earlier < line)
    }
}

/// On Windows a real path starts with `\\?\`, which no coverage service can match with its own paths.
fn without_verbatim_prefix(path: &[u8]) -> Vec<u8> {
    match path.strip_prefix(br"\\?\UNC\") {
        Some(share) => [br"\\", share].concat(),
        None => path.strip_prefix(br"\\?\").unwrap_or(path).into(),
    }
}

#[cfg(test)]
mod tests {
    use super::without_verbatim_prefix;

    #[test]
    fn a_path_of_windows_is_spelt_as_other_tools_spell_it() {
        assert_eq!(without_verbatim_prefix(br"\\?\C:\a\b.mw"), br"C:\a\b.mw");
        assert_eq!(without_verbatim_prefix(br"\\?\UNC\host\a\b.mw"), br"\\host\a\b.mw");
        assert_eq!(without_verbatim_prefix(b"/a/b.mw"), b"/a/b.mw");
    }
}
