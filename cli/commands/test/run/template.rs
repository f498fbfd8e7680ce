//! The command line of `--command`.
//!
//! It is split into words before any name is put in, and no shell takes part. So whatever a file is
//! called, its name stays within one word.

use std::ffi::OsString;
use std::path::Path;

use crate::show::path::operand;

const PATH: &str = "{}";
const STEM: &str = "{stem}";
const ARGUMENTS: &str = "{args}";

#[derive(Clone, Debug)]
pub struct Template {
    /// Never empty.
    words: Vec<String>,
}

impl Template {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let words = shlex::split(text).ok_or("a quote is not closed, or a backslash ends it")?;
        match words.first().map(String::as_str) {
            None | Some("" | ARGUMENTS) => Err("it names no command"),
            _ if words.iter().any(|word| word.contains(ARGUMENTS) && word != ARGUMENTS) => {
                Err("{args} must be a word by itself")
            }
            _ => Ok(Self { words }),
        }
    }

    pub fn names_program(&self) -> bool {
        self.words.iter().any(|word| has_name(word))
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

    /// The words that may name files of the interpreter, such as its executable and its script.
    /// Later words with a placeholder are left out, because they may name files that the command
    /// writes.
    pub fn own_files(&self, program: &Path) -> Vec<OsString> {
        let words = self.words.iter().skip(1).filter(|word| !has_name(word));
        self.fill(program, &[]).into_iter().take(1).chain(words.map(Into::into)).collect()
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
