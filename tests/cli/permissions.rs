//! Files and folders that an ordinary user cannot read or write.

use std::fs::{Permissions, set_permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::folder::{ESORUN, Folder, Ran};

pub const NOBODY: u32 = 65534;

/// Copies the binary into the folder as `.esorun`, because it may lie where only root can reach it.
/// Then the shell command `set_rights` runs there.
pub fn copy_esorun(folder: &Folder, set_rights: &str) {
    let script = format!("cp \"$0\" .esorun && {set_rights}");
    let status =
        Command::new("sh").args(["-c", &script, ESORUN]).current_dir(folder.path()).status();
    assert!(status.unwrap().success());
}

/// Runs esorun while `closed` has `mode`. Nothing is closed to root, so root runs it as nobody.
fn run(folder: &Folder, (closed, mode): (&str, u32), arguments: &str) -> Ran {
    let mut command = Command::new(ESORUN);
    if rustix::process::geteuid().is_root() {
        copy_esorun(folder, &format!("chown -R {NOBODY} ."));
        command = Command::new(folder.join(".esorun"));
        command.uid(NOBODY).gid(NOBODY);
    }
    set_permissions(folder.join(closed), Permissions::from_mode(mode)).unwrap();
    let ran = folder.launch(command, "", arguments);
    set_permissions(folder.join(closed), Permissions::from_mode(0o755)).unwrap();
    ran
}

#[test]
fn what_cannot_be_searched_is_reported_and_the_rest_is_done() {
    let folder = Folder::new(&[
        ("x/a.mw", "dupe"),
        ("x/a.out", ""),
        ("x/r/sub/b.mw", "1 ."),
        ("x/r/sub/b.out", ""),
        ("x/z.merry", "###\n# #\n#v#\n#@ x#\n###\n"),
    ]);
    for (mode, unreadable) in [(0o444, "x/r/sub"), (0o000, "x/r")] {
        let failure = format!("FAIL  {unreadable}: cannot read {unreadable}: Permission denied");
        run(&folder, ("x/r", mode), "test x").shows(1, &["ok    x/a.mw", &failure]);
        run(&folder, ("x/r", mode), "test x --filter .mw").shows(1, &[&failure]);
        run(&folder, ("x/r", mode), "check x").says(2, &["`dupe`", "cannot read x/r", "z.merry"]);
        run(&folder, ("x/r", mode), "fmt --check x")
            .says(2, &["cannot read x/r"])
            .shows(2, &["z.merry"]);
    }
    run(&folder, ("x/r/sub", 0o444), "test x").shows(1, &["FAIL  x/r/sub/b.mw: cannot read"]);
    run(&folder, ("x/r", 0o000), "test x/r/sub/b.mw").shows(1, &["Permission denied"]);
}

#[test]
fn a_closed_folder_with_a_hidden_name_is_left_out() {
    let folder = Folder::new(&[("a.mw", ""), ("a.out", ""), (".git/b.mw", "")]);
    run(&folder, (".git", 0o000), "test").shows(0, &["1 passed, 0 failed"]);
}

#[test]
fn a_comparison_says_that_it_is_not_whole() {
    let folder = Folder::new(&[("a.mw", ""), ("b.mw", ""), ("c.mw", "")]);
    let ran = run(&folder, ("b.mw", 0o000), "compare .");
    ran.says(2, &["cannot read b.mw"])
        .shows(2, &["c.mw", "agree: 0 bytes. 1 file could not be read"]);
}

#[test]
fn blessing_goes_on_past_a_file_that_it_cannot_write() {
    let folder = Folder::new(&[("a.mw", "1 ."), ("a.out", "old"), ("b.mw", "2 .")]);
    let ran = run(&folder, ("a.out", 0o444), "test --bless");
    ran.says(2, &["cannot write a.out: it is read-only"])
        .shows(2, &["FAIL  a.mw", "created b.out"]);
    assert_eq!(folder.read("a.out").unwrap(), "old");
    folder.write("x/c.mw", "");
    run(&folder, ("x", 0o555), "test --bless x")
        .shows(2, &["FAIL  x/c.mw", "cannot write x/c.out"]);
}
