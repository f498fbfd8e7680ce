//! `esorun test --bless`.

use crate::folder::Folder;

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
