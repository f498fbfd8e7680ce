//! `esorun test --watch`.

use std::env::{join_paths, split_paths, var_os};
use std::fs::File;
use std::io::{BufRead, BufReader, Write, pipe};
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::folder::{ESORUN, Folder, row};

struct Watch {
    folder: Folder,
    child: Child,
    /// The lines of both its streams.
    lines: Receiver<String>,
}

impl Watch {
    fn start(files: &[(&str, &str)], arguments: &[&str]) -> Self {
        let folder = Folder::new(files);
        let (reader, writer) = pipe().unwrap();
        let mut command = Command::new(ESORUN);
        command.args(["test", "--watch"]).args(arguments).current_dir(folder.path());
        let path = var_os("PATH").unwrap();
        command.env("PATH", join_paths(split_paths(&path).chain([folder.join(".bin")])).unwrap());
        command.env_remove("CLICOLOR_FORCE").stdout(writer.try_clone().unwrap()).stderr(writer);
        let child = command.spawn().unwrap();
        let (sender, lines) = channel();
        std::thread::spawn(move || {
            BufReader::new(reader)
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Self { folder, child, lines }
    }

    /// The next round: the first two words about each case or file, and the state of the suite.
    fn round(&self) -> String {
        let mut seen = Vec::new();
        loop {
            let line = self.lines.recv_timeout(Duration::from_secs(60)).unwrap();
            let words: Vec<_> = line.split_whitespace().collect();
            match words[..] {
                ["watching", cases, _, failing, ..] => {
                    return format!("{}; {failing} of {cases}", seen.join(", "));
                }
                [mark @ ("ok" | "FAIL" | "skip" | "unused"), name, ..] => {
                    seen.push(format!("{mark} {}", name.trim_end_matches(':')));
                }
                _ => {}
            }
        }
    }

    /// The total of the next round's coverage.
    fn coverage(&self) -> String {
        let mut lines =
            std::iter::repeat_with(|| self.lines.recv_timeout(Duration::from_secs(60)).unwrap());
        lines.find(|line| line.starts_with("coverage")).unwrap()
    }

    /// Saves in one step, as most editors do, and gives the round that follows.
    fn save(&self, name: &str, text: &str) -> String {
        self.folder.write(".saving", text);
        std::fs::rename(self.folder.join(".saving"), self.folder.join(name)).unwrap();
        self.round()
    }

    fn remove(&self, name: &str) -> String {
        std::fs::remove_file(self.folder.join(name)).unwrap();
        self.round()
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn it_repeats_only_what_a_change_touches() {
    let files = [("a.mrth", "x,"), ("a.out", "x"), ("b.mrth", "y,"), ("b.out", "y")];
    let watch = Watch::start(&files, &[]);
    assert_eq!(watch.round(), "ok a.mrth, ok b.mrth; 0 of 2");
    assert_eq!(watch.save("a.mrth", "z,"), "FAIL a.mrth; 1 of 2");
    assert_eq!(watch.save("b.2.out", "y"), "ok b.mrth:2; 1 of 3");
    assert_eq!(watch.save("a.out", "z"), "ok a.mrth; 0 of 3");
    assert_eq!(watch.save("b.args", "--wrong"), "FAIL b.mrth, FAIL b.mrth:2; 2 of 3");
    assert_eq!(watch.save("c.mw", ""), "skip c.mw; 2 of 4");
    assert_eq!(watch.remove("a.mrth"), "unused a.out; 2 of 3");
}

#[test]
fn it_follows_imports_even_before_they_exist() {
    let main = format!("{{stdlib}}\n{{outer}}\n{}", row("", "Xnp"));
    let files = [("a.merry", &*main), ("a.out", "7"), (".lib/outer.merry", "{inner}")];
    let watch = Watch::start(&files, &["-I", ".lib", "a.merry"]);
    assert_eq!(watch.round(), "FAIL a.merry; 1 of 1");
    assert_eq!(watch.save(".lib/inner.merry", &row("X", "7")), "ok a.merry; 0 of 1");
    assert_eq!(watch.save(".lib/inner.merry", &row("X", "8")), "FAIL a.merry; 1 of 1");
    assert_eq!(watch.save("outer.merry", &row("X", "7")), "ok a.merry; 0 of 1");
}

#[test]
fn what_fail_fast_skipped_joins_the_next_round() {
    let files = [("a.mrth", "x,"), ("a.out", ""), ("b.mrth", ""), ("b.out", "")];
    let watch = Watch::start(&files, &["--fail-fast"]);
    assert_eq!(watch.round(), "FAIL a.mrth, skip b.mrth; 1 of 2");
    assert_eq!(watch.save("a.out", "x"), "ok a.mrth, ok b.mrth; 0 of 2");
}

#[cfg(unix)]
#[test]
fn it_follows_the_interpreter_under_test() {
    let files = [("a.mw", ""), ("a.out", "1\n"), ("mine.sh", "echo 2")];
    let watch = Watch::start(&files, &["--command", "sh mine.sh {}"]);
    assert_eq!(watch.round(), "FAIL a.mw; 1 of 1");
    assert_eq!(watch.save("mine.sh", "echo 1"), "ok a.mw; 0 of 1");
}

#[cfg(unix)]
#[test]
fn it_follows_an_interpreter_on_the_path() {
    for template in ["mine {}", "sh -c 'mine < \"$0\"' {}"] {
        let watch = Watch::start(
            &[("a.mw", ""), ("a.out", ""), (".bin/other", "")],
            &["--command", &format!("env {template}")],
        );
        assert_eq!(watch.round(), "FAIL a.mw; 1 of 1");
        for (text, round) in [("exit 0", "ok a.mw; 0 of 1"), ("exit 1", "FAIL a.mw; 1 of 1")] {
            // A shell writes it, since a file that this process has open cannot be run.
            let script =
                format!("printf '#!/bin/sh\\n{text}' > new; chmod +x new; mv new .bin/mine");
            let mut command = Command::new("sh");
            assert!(
                command
                    .args(["-c", &script])
                    .current_dir(watch.folder.path())
                    .status()
                    .unwrap()
                    .success()
            );
            assert_eq!(watch.round(), round);
        }
    }
}

#[test]
fn it_sees_a_change_that_keeps_the_size_and_the_time() {
    let watch = Watch::start(&[("a.mrth", "x,"), ("a.out", "x")], &[]);
    assert_eq!(watch.round(), "ok a.mrth; 0 of 1");
    let mut file = File::options().write(true).open(watch.folder.join("a.mrth")).unwrap();
    let modified = file.metadata().unwrap().modified().unwrap();
    file.write_all(b"y").unwrap();
    file.set_modified(modified).unwrap();
    assert_eq!(watch.round(), "FAIL a.mrth; 1 of 1");
}

#[test]
fn coverage_is_that_of_the_whole_suite_in_every_round() {
    let files = [("a.mw", ": f 1 ; 2"), ("a.out", ""), ("b.mw", "3"), ("b.out", "")];
    let watch = Watch::start(&files, &["--lcov", "l.info"]);
    assert_eq!(watch.coverage(), "coverage: 66%, 2 of 3 commands");
    watch.folder.write(".saving", ": f 1 ; 2 f");
    std::fs::rename(watch.folder.join(".saving"), watch.folder.join("a.mw")).unwrap();
    assert_eq!(watch.coverage(), "coverage: 100%, 4 of 4 commands");
    std::fs::remove_file(watch.folder.join("a.mw")).unwrap();
    assert_eq!(watch.coverage(), "coverage: 100%, 1 of 1 command");
    assert!(!watch.folder.read("l.info").unwrap().contains("a.mw"));
}

#[test]
fn a_case_that_is_deleted_takes_its_coverage_along() {
    let files = [("a.mw", ": f 1 ; 2 rnd pop f"), ("a.x.out", ""), ("a.y.err", "step limit")];
    let files = [&files[..], &[("a.y.args", "--max-steps 2")]].concat();
    let watch = Watch::start(&files, &["--lcov", "l.info"]);
    assert_eq!(watch.coverage(), "coverage: 100%, 5 of 5 commands");
    std::fs::remove_file(watch.folder.join("a.x.out")).unwrap();
    assert_eq!(watch.coverage(), "coverage: 20%, 1 of 5 commands");
    assert!(watch.folder.read("l.info").unwrap().contains("DA:1,0\n"));
}
