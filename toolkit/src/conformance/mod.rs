//! The conformance suite: small programs that any interpreter of a language should run alike.
//!
//! The cases are written in the text files of the folders here, and unpacked into the files of an
//! ordinary suite. This text makes `mirth/02-stack/03-described-swap.mrth`, with its `.out` and `.rule`:
//!
//! ```text
//! # mirth/02-stack
//!
//! ## 03-described-swap
//! rule: `\` swaps the top two values.
//! | 12\..
//! writes: 12
//! ```
//!
//! | Line | Meaning |
//! |---|---|
//! | `# LANGUAGE/TOPIC` | starts a folder of cases; what stands before the first is a comment |
//! | `needs: TEXT` | what an interpreter must have for this topic, beyond the language itself |
//! | `options: WORDS` | the `.args` with which esorun has that |
//! | `## NUMBER-KIND-NAME` | starts a case |
//! | `rule: TEXT` | what the case is about, in words that tell an implementer what to mend |
//! | `\| TEXT` | a line of the program |
//! | `last: TEXT` | a last line, with no line end |
//! | `down NAME: CODE`, `east NAME: CODE` | a Merriment codebox of one column or one row; the main one has no name |
//! | `file: PATH` | the program's lines from here on make this module; the case then gets its own folder |
//! | `input: TEXT`, `writes: TEXT` | more of the input, and of the expected output |
//! | `fails` | the run must end with a failing status |
//!
//! In a program, an input or an output, `⏎` stands for a line end, `␣` for a space, and `\u{9}` for
//! the character with that code. `\u{dc80}` to `\u{dcff}` are the bytes that are not UTF-8.
//!
//! Users list cases by name in their known failures. So a name never changes, and a new case takes the
//! next number of its topic.

mod parse;

use std::path::{Path, PathBuf};

use self::parse::{Topic, WrittenCase};
use crate::suite::rule;

/// The text files of the suite.
pub static TEXTS: &[&str] = &[
    include_str!("maentwrog/values.txt"),
    include_str!("maentwrog/words.txt"),
    include_str!("maentwrog/faults.txt"),
    include_str!("merriment/commands.txt"),
    include_str!("merriment/codeboxes.txt"),
    include_str!("merriment/modules.txt"),
    include_str!("merthese/vanilla.txt"),
    include_str!("merthese/extensions.txt"),
    include_str!("merthese/directives.txt"),
    include_str!("mirth/integers.txt"),
    include_str!("mirth/quotes.txt"),
    include_str!("mirth/edges.txt"),
];

/// The path and the contents of each file that `texts` unpack to.
pub fn files(texts: &[&'static str]) -> Vec<(PathBuf, Vec<u8>)> {
    // A test holds every text to the format.
    let topics = texts.iter().flat_map(|text| parse::topics(text).unwrap_or_default());
    let mut files = Vec::new();
    for topic in topics {
        topic.cases.iter().for_each(|case| files.extend(files_of(case, &topic)));
    }
    files
}

fn files_of(case: &WrittenCase, topic: &Topic) -> Vec<(PathBuf, Vec<u8>)> {
    let path = Path::new(topic.folder).join(case.name);
    let stem = if case.modules.is_empty() { path.clone() } else { path.join("main") };
    let needs = topic.needs.map(|needs| format!(" This case needs {needs}.")).unwrap_or_default();
    let rule = format!("{}: {}{needs}\n", case.kind.name(), case.rule);
    let own_files = [
        (topic.language.extensions()[0], Some(case.program.clone())),
        (rule::EXTENSION, Some(rule.into())),
        ("in", (!case.input.is_empty()).then(|| case.input.clone())),
        ("out", Some(case.output.clone())),
        ("err", case.fails.then(Vec::new)),
        ("args", topic.options.map(|options| format!("{options}\n").into())),
    ];
    let own_files = own_files.into_iter().filter_map(|(extension, contents)| {
        Some((stem.with_added_extension(extension), contents?))
    });
    let modules = case.modules.iter().map(|(name, text)| (path.join(name), text.clone()));
    own_files.chain(modules).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_case_fits_the_format_and_has_the_next_number_of_its_topic() {
        for topic in TEXTS.iter().flat_map(|text| parse::topics(text).unwrap()) {
            for (number, case) in (1..).zip(&topic.cases) {
                let name = format!("{}/{}", topic.folder, case.name);
                assert!(case.name.starts_with(&format!("{number:02}-")) && number < 100, "{name}");
                assert!(case.rule.ends_with('.') && !case.program.is_empty(), "{name}");
            }
        }
    }

    #[test]
    fn a_case_with_a_module_unpacks_to_a_folder() {
        let text = "# merriment/t\nneeds: luck\n\n## 01-original-x\nrule: So.\n| {m}␣\neast: >@\n\
                    file: m.merry\ndown foo: 1@\ninput: a⏎\nwrites: \\u{9}\nwrites: \\u{dcff}\nfails";
        let expected: [(&str, &[u8]); 6] = [
            ("main.merry", b"{m} \n####\n#  #\n#v=#\n#>@#\n####\n"),
            ("main.rule", b"original: So. This case needs luck.\n"),
            ("main.in", b"a\n"),
            ("main.out", b"\t\xff"),
            ("main.err", b""),
            ("m.merry", b"#####\n#foo#\n#v==#\n#1  #\n#@  #\n#####\n"),
        ];
        let folder = Path::new("merriment/t/01-original-x");
        assert_eq!(files(&[text]), expected.map(|(name, bytes)| (folder.join(name), bytes.into())));
    }

    #[test]
    fn a_line_that_does_not_fit_is_named() {
        for text in [
            "# forth/t",
            "# mirth/t\n| 1",
            "# mirth/t\n## 01-guessed-x",
            "# mirth/t\n## 01-decided-x\nwrite: 1",
            "# mirth/t\n## 01-decided-x\nwrites: \\u{g}",
        ] {
            assert_eq!(parse::topics(text).err(), text.lines().last());
        }
    }
}
