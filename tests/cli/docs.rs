//! The examples in the README and the manual.
//!
//! A code block whose info string has a file name after its language is saved under that name. In a
//! `console` block, each `$ ` line runs in a shell and must write the lines that follow it.

use std::path::{Path, PathBuf};
use std::process::Command;

use esorun_toolkit::Language;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

use crate::folder::{ESORUN, Folder, ROOT};

fn pages() -> Vec<PathBuf> {
    let folders = ["docs", "docs/course"].map(|folder| Path::new(ROOT).join(folder));
    let entries = folders.into_iter().flat_map(|folder| folder.read_dir().unwrap());
    let manual = entries.map(|entry| entry.unwrap().path());
    let manual = manual.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    manual.chain(["README.md", "CONTRIBUTING.md"].map(|page| Path::new(ROOT).join(page))).collect()
}

/// The words of each line, without times, their bars, and what is said about them.
fn steady(text: &str) -> Vec<String> {
    let line = |line: &str| {
        let mut words: Vec<_> = line.split_whitespace().collect();
        let Some(unit) = words.iter().position(|word| ["ms", "µs", "time"].contains(word)) else {
            return line.trim_end().into();
        };
        if words[unit] != "time" {
            words.drain(unit - 1..=unit);
        }
        words.retain(|word| !word.starts_with(['±', '█', '▏', '▎', '▍', '▌', '▋', '▊', '▉']));
        words.join(" ")
    };
    let mut is_about_times = false;
    let lines = text.trim_end().lines().filter(|line| {
        is_about_times =
            line.starts_with("Times are") || (is_about_times && !line.starts_with("The "));
        !is_about_times
    });
    lines.map(line).collect()
}

fn shell(folder: &Folder, command: &str) -> String {
    let path = format!(
        "{}:{}",
        Path::new(ESORUN).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(folder.path());
    shell.env("PATH", path).env("COLUMNS", "100").env_remove("CLICOLOR_FORCE");
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

/// Whether GitHub gives this anchor to a heading of the page.
fn has_heading(page: &Path, anchor: &str) -> bool {
    let text = std::fs::read_to_string(page).unwrap();
    let headings = text.lines().filter_map(|line| line.strip_prefix("##"));
    headings.map(|heading| heading.trim_start_matches(['#', ' ']).to_lowercase()).any(|heading| {
        let kept = heading.chars().filter(|&c| c.is_alphanumeric() || c == ' ' || c == '-');
        kept.collect::<String>().replace(' ', "-") == anchor
    })
}

#[test]
#[cfg_attr(not(feature = "jit"), ignore = "some examples need native code")]
fn every_example_gives_its_output() {
    let (mut commands, mut wrong) = (0, String::new());
    for page in pages() {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), Folder::new(&[]));
        let events: Vec<_> = Parser::new(&text).collect();
        for pair in events.windows(2) {
            let [Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), Event::Text(body)] =
                pair
            else {
                continue;
            };
            if let Some((_, name)) = info.split_once(' ') {
                folder.write(name, body.as_bytes());
            } else if &**info == "console" {
                for example in format!("\n{body}").split("\n$ ").skip(1) {
                    let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                    let actual = shell(&folder, command);
                    if steady(&actual) != steady(expected) {
                        wrong += &format!("{}\n$ {command}\n{actual}\n", page.display());
                    }
                    commands += 1;
                }
            }
        }
    }
    assert!(commands > 30 && wrong.is_empty(), "{commands} commands; these differ:\n{wrong}");
}

#[test]
fn each_taste_in_the_readme_writes_what_it_says() {
    let readme = std::fs::read_to_string(format!("{ROOT}/README.md")).unwrap();
    for language in Language::all().iter().map(Language::title) {
        let row = readme.lines().find(|line| line.starts_with(&format!("| [{language}]"))).unwrap();
        let [_, code, _, output, _] = row.split('`').collect::<Vec<_>>()[..] else {
            panic!("expected a program and its output in {row}");
        };
        let actual = shell(&Folder::new(&[]), &format!("esorun -l {language} -e '{code}'"));
        assert_eq!(actual.trim_end(), output);
    }
}

#[test]
fn every_link_within_the_project_leads_somewhere() {
    for page in pages() {
        for event in Parser::new(&std::fs::read_to_string(&page).unwrap()) {
            if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event
                && !dest_url.contains("://")
            {
                let (file, anchor) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
                let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
                let exists = target.exists() && (anchor.is_empty() || has_heading(&target, anchor));
                assert!(exists, "{}: {dest_url}", page.display());
            }
        }
    }
}

#[test]
fn each_language_page_lists_every_operator() {
    for (language, operators) in Language::all().iter().map(|it| (it.name(), it.operators())) {
        let page = std::fs::read_to_string(format!("{ROOT}/docs/{language}.md")).unwrap();
        operators.iter().for_each(|operator| {
            assert!(page.contains(operator.summary), "docs/{language}.md lacks `{}`", operator.name)
        });
    }
}
