//! Links, and other names that a search of folders meets.

use std::os::unix::fs::MetadataExt;

use crate::folder::{Folder, row};

const RAGGED: &str = "###\n# #\n#v#\n#@ x#\n###\n";

#[test]
fn saving_keeps_the_file_with_its_owner_and_links() {
    for (arguments, name, old) in
        [("fmt a.merry", "a.merry", RAGGED), ("test --bless", "b.out", "much longer")]
    {
        let folder = Folder::new(&[(".real", old), ("b.mw", "1 .")]);
        folder.link(name, ".real");
        std::fs::hard_link(folder.join(".real"), folder.join(".twin")).unwrap();
        // Only root may do this, and only root could take the file.
        let _ = std::os::unix::fs::chown(folder.join(".real"), Some(1234), Some(1234));
        let facts = || {
            let file = folder.join(".real").metadata().unwrap();
            let entries = folder.path().read_dir().unwrap().count();
            (file.ino(), file.uid(), file.gid(), file.mode(), file.nlink(), entries)
        };
        let before = facts();
        folder.run(arguments).shows(0, &[name]);
        assert!(facts() == before && folder.join(name).is_symlink());
        assert!(!folder.read(".twin").unwrap().contains(&old[5..]));
    }
}

#[test]
fn blessing_leaves_a_linked_file_that_another_program_matches() {
    let folder = Folder::new(&[("a.mw", "1 ."), ("a.out", "1\n"), ("b.mw", "2 .")]);
    std::fs::hard_link(folder.join("a.out"), folder.join("b.out")).unwrap();
    folder.run("test --bless").says(2, &["cannot write b.out: it is the same file as a.out"]);
    assert_eq!(folder.read("a.out").unwrap(), "1\n");
    folder.write("a.mw", "2 .");
    folder.run("test --bless").shows(0, &["updated a.out\n2 passed"]);
}

#[test]
fn a_write_that_finds_no_room_leaves_the_file() {
    let ragged = format!("{RAGGED}{}", "comment\n".repeat(1000));
    let folder = Folder::new(&[("a.merry", &ragged)]);
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$0\" \"$@\"", crate::folder::ESORUN]);
    folder.launch(limited, "", "fmt a.merry").says(2, &["cannot write a.merry"]);
    assert_eq!(folder.read("a.merry").unwrap(), ragged);
}

#[test]
fn an_editors_lock_is_left_out() {
    let folder = Folder::new(&[("a.mw", "1 .")]);
    folder.link(".#a.mw", "someone.1");
    folder.link("loop", "loop");
    for arguments in ["check .", "fmt .", "compare .", "test --bless", "test"] {
        assert_eq!(folder.run(arguments).says(0, &[]).err, "");
    }
}

#[test]
fn a_broken_link_is_not_passed_over() {
    let folder = Folder::new(&[("a.mw", "1 ."), ("b.mw", "1 ."), ("b.out", "1\n")]);
    folder.link("a.out", "gone");
    folder.run("test").shows(1, &["FAIL  a.mw: cannot read a.out", "ok    b.mw"]);
    folder.run("test --bless").says(2, &["a.out"]);
    assert!(folder.join("a.out").is_symlink());
    folder.link("c.mw", "gone");
    folder
        .run("test --filter b --filter c")
        .shows(1, &["FAIL  c.mw: cannot read c.mw", "1 passed"]);
}

#[test]
fn each_file_counts_once_under_its_real_name() {
    let folder = Folder::new(&[("real/m.mw", "dupe"), ("real/m.out", "")]);
    folder.link("alias", "real");
    folder.link("real/up", "..");
    folder.link("a.mw", "real/m.mw");
    std::fs::hard_link(folder.join("real/m.mw"), folder.join("z.mw")).unwrap();
    for paths in [".", ". real real/../real/m.mw"] {
        folder
            .run(&format!("test {paths}"))
            .shows(0, &["ok    real/m.mw\n", "1 passed, 0 failed, 0 skipped"]);
        let findings = folder.run(&format!("check --format json {paths}")).json();
        assert!(findings.as_array().unwrap().len() == 1 && findings[0]["file"] == "real/m.mw");
    }
}

#[test]
fn a_link_with_expectations_of_its_own_is_another_test() {
    let folder = Folder::new(&[
        ("a.mrth", "^,"),
        ("a.in", "x"),
        ("a.out", "x"),
        ("b.in", "y"),
        ("b.out", "z"),
    ]);
    folder.link("b.mrth", "a.mrth");
    folder.run("test").shows(1, &["ok    a.mrth", "FAIL  b.mrth"]);
}

#[test]
fn links_that_fork_at_every_level_are_searched_once() {
    let folder = Folder::new(&[("60/a.mw", ""), ("60/a.out", "")]);
    for level in 0..60 {
        for name in ["x", "y"] {
            folder.link(&format!("{level}/{name}"), &format!("../{}", level + 1));
        }
    }
    folder.run("test 35").shows(0, &["1 passed"]);
}

#[test]
fn a_linked_program_finds_imports_beside_the_link_and_beside_its_file() {
    let program = format!("{{stdlib}}\n{{m}}\n{}", row("", "Xnp"));
    let folder = Folder::new(&[("src/a.merry", &program), ("src/m.merry", &row("X", "1"))]);
    folder.link("bin/a.merry", "../src/a.merry");
    folder.run("bin/a.merry").writes("1");
    folder.write("bin/m.merry", row("X", "2"));
    folder.run("bin/a.merry").writes("2");
}

/// Other systems refuse such a name.
#[test]
#[cfg(target_os = "linux")]
fn a_name_that_is_not_utf_8_is_shown_with_escapes() {
    use std::os::unix::ffi::OsStrExt;

    let folder = Folder::new(&[]);
    for (name, text) in [(&b"\xFF.mw"[..], "1 . dupe"), (b"\xFF.out", ""), (b"\xFE.merry", RAGGED)]
    {
        std::fs::write(folder.path().join(std::ffi::OsStr::from_bytes(name)), text).unwrap();
    }
    let reports = ["test", "test --format json", "test --format tap", "test --format junit"];
    for arguments in reports.into_iter().chain(["check .", "compare .", "fmt --check ."]) {
        let ran = folder.run(arguments);
        let text = ran.out + &ran.err;
        assert!(text.contains("\\xfe.merry") && !text.contains('\u{FFFD}'), "{arguments}: {text}");
    }
    let report = folder.run("test --filter '\\xff' --format json").json();
    let repeat = report["tests"][0]["repeat"].as_str().unwrap().replacen("esorun", "\"$0\"", 1);
    let mut shell = std::process::Command::new("bash");
    shell.args(["-c", &repeat, crate::folder::ESORUN]);
    assert_eq!(folder.launch(shell, "", "").says(0, &["\\xff.mw:1:5"]).out, "1\n");
}
