//! `esorun test --bless`.

use crate::folder::{Folder, row};

#[test]
fn it_records_results_and_lists_its_changes() {
    let folder = Folder::new(&[
        ("a.mw", "1 ."),
        ("b.mw", "2 . 0 0 /"),
        ("c.mw", "3 ."),
        ("c.out", "old"),
        ("c.err", "old"),
    ]);
    let changes = "created a.out\ncreated b.out\ncreated b.err\nupdated c.out\nremoved c.err\n";
    folder.run("test --bless").shows(0, &[changes]);
    assert_eq!(folder.read("b.err").unwrap(), "division by zero\n");
    folder.run("test").shows(0, &["3 passed"]);
    assert!(!folder.run("test --bless").out.contains("ed a.out"));
}

#[test]
fn it_never_records_a_limit() {
    let folder = Folder::new(&[("a.mw", ": f f ; 1 . f"), ("a.out", "old")]);
    folder.run("test --bless --max-steps 100").shows(1, &["step limit"]);
    assert_eq!((folder.read("a.out").unwrap(), folder.read("a.err")), ("old".into(), None));
}

#[test]
fn it_leaves_a_shared_file_that_another_program_matches() {
    for arguments in ["", "a.mrth", "--lang mirth", "--filter mrth"] {
        let folder = Folder::new(&[("a.mw", "120 .."), ("a.mrth", "y,"), ("a.out", "x")]);
        folder.run(&format!("test --bless {arguments}")).shows(0, &["created a.mrth.out"]);
        assert_eq!(folder.read("a.out").unwrap(), "x");
        folder.run("test").shows(0, &["2 passed"]);
    }
}

#[test]
fn it_leaves_the_files_of_a_program_that_was_expected_to_succeed() {
    let folder = Folder::new(&[("a.mw", "0 0 /"), ("a.out", "49")]);
    folder
        .run("test --bless")
        .shows(1, &["FAIL  a.mw", "division by zero", "create an empty a.err"]);
    assert_eq!((folder.read("a.out").unwrap(), folder.read("a.err")), ("49".into(), None));
    folder.write("a.err", "");
    folder.run("test --bless").shows(0, &["updated a.out"]);

    let folder = Folder::new(&[("a.mw", "0 0 /"), ("a.mrth", "x,"), ("a.out", "x")]);
    folder.run("test --bless").shows(1, &["ok    a.mrth", "create an empty a.mw.err"]);
}

#[test]
fn it_records_no_missing_import_and_no_module() {
    let program = format!("{{stdlib}}\n{{sq}}\n{}", row("", "7Snp"));
    let folder = Folder::new(&[
        ("m.merry", &program),
        ("m.out", "49"),
        ("new.merry", &program),
        ("failing.merry", &program),
        ("failing.err", "by zero"),
        ("lib/sq.merry", &row("Square", ":*")),
        ("lib/all.merry", "{sq}\n{gone}"),
        ("lib/ragged.merry", "###\n# Ragged #\n#v#\n#@#\n###"),
    ]);
    let ran = folder.run("test --bless");
    ran.shows(
        1,
        &["there is no module `sq`", "sq.merry: a module", "0 passed, 3 failed, 3 skipped"],
    );
    ran.shows(1, &["name its folder with -I, or write the error in m.err"]);
    assert!(!ran.out.contains("created") && !ran.out.contains("updated"), "{}", ran.out);
    assert_eq!(folder.read("m.out").unwrap(), "49");
    assert_eq!(folder.join("lib").read_dir().unwrap().count(), 3);
    folder
        .run("test --bless -I lib m.merry new.merry lib")
        .shows(0, &["created new.out\n2 passed"]);
}

#[test]
fn a_file_that_imports_its_main_codebox_is_a_test() {
    let main = format!("{{stdlib}}\n{}", row("", "Xnp"));
    let folder = Folder::new(&[
        (".lib/main.merry", &main),
        ("a.merry", &format!("{{main}}\n{}", row("X", "7"))),
    ]);
    folder.run("test --bless -I .lib").shows(0, &["created a.out"]);
    assert_eq!(folder.read("a.out").unwrap(), "7");
}
