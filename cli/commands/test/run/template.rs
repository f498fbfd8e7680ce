//! The command line of `--command`.
//!
//! It is split into words before any name is put in, and no shell takes part. So whatever a file is
//! called, its name stays within one word.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use esorun_toolkit::Diagnostic;
use esorun_toolkit::internal::message::Fault;

use super::words::{Words, split};
use crate::show::path::operand;

const PATH: &str = "{}";
const STEM: &str = "{stem}";
const ARGUMENTS: &str = "{args}";

#[derive(Clone, Debug)]
pub struct Template {
    /// Never empty.
    words: Vec<String>,
    /// An operator that was probably meant for a shell.
    operator: Option<char>,
}

impl Template {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let Words { words, operator } =
            split(text, cfg!(windows)).ok_or("a quote is not closed, or a backslash ends it")?;
        match words.first().map(String::as_str) {
            None | Some("" | ARGUMENTS) => Err("it names no command"),
            _ if words.iter().any(|word| word.contains(ARGUMENTS) && word != ARGUMENTS) => {
                Err("{args} must be a word by itself")
            }
            _ => Ok(Self { words, operator }),
        }
    }

    /// What is allowed, but is unlikely to be meant.
    pub fn warnings(&self) -> impl Iterator<Item = Fault> {
        let no_program = (!self.words.iter().any(|word| has_name(word))).then(|| {
            Diagnostic::warning("the command is never told which program to run")
                .hint("write {} where it takes the program's path")
        });
        let no_shell = self.operator.map(|operator| {
            Diagnostic::warning(format!(
                "no shell runs the command, so `{operator}` is passed on as it is"
            ))
            .hint(r#"start a shell yourself, as in: sh -c 'interpreter < "$0"' {}"#)
        });
        no_program.into_iter().chain(no_shell)
    }

    /// Whether each case starts another executable, as with `./{stem}`.
    pub fn runs_program_itself(&self) -> bool {
        has_name(&self.words[0])
    }

    pub fn takes_arguments(&self) -> bool {
        self.words.iter().any(|word| word == ARGUMENTS)
    }

    /// The words for `program`, whose case has these `arguments`. There is at least one.
    pub fn fill(&self, program: &Path, arguments: &[String]) -> Vec<OsString> {
        let mut words = Vec::new();
        for (index, word) in self.words.iter().enumerate() {
            if word == ARGUMENTS {
                words.extend(arguments.iter().map(Into::into));
            } else if index == 0 && word.starts_with('{') {
                // A bare name would be sought in PATH, and a program could be called `reboot.mw`.
                words.push(with_names(word, &Path::new(".").join(program)));
            } else {
                words.push(with_names(word, &operand(program)));
            }
        }
        words
    }

    /// The executable, if each case has one of its own.
    pub fn executable_for(&self, program: &Path) -> Option<OsString> {
        self.fill(program, &[]).into_iter().next().filter(|_| self.runs_program_itself())
    }

    /// The files that may be the interpreter's, such as its executable and its script.
    ///
    /// A word with a placeholder is left out, because it may name a file that the command writes.
    /// For the same reason, the parts of a word, as in the script of a `sh -c`, are sought only on
    /// `PATH`.
    pub fn shared_files(&self) -> impl Iterator<Item = PathBuf> {
        let words = self.words.iter().filter(|word| !has_name(word));
        let parts = self.words.iter().flat_map(|word| word.split_whitespace());
        let bare_names = parts.filter(|part| !part.contains(std::path::is_separator));
        words.map(Into::into).chain(bare_names.filter_map(|name| which::which(name).ok()))
    }
}

fn has_name(word: &str) -> bool {
    word.contains(PATH) || word.contains(STEM)
}

/// `word` with its placeholders filled in. What a name brings in is never looked at again.
fn with_names(word: &str, program: &Path) -> OsString {
    let stem = program.with_extension("");
    let mut filled = OsString::new();
    for (index, between_paths) in word.split(PATH).enumerate() {
        if index > 0 {
            filled.push(program);
        }
        for (index, text) in between_paths.split(STEM).enumerate() {
            if index > 0 {
                filled.push(&stem);
            }
            filled.push(text);
        }
    }
    filled
}
