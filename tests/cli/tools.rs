//! `esorun check` and `esorun fmt`.

use esorun_common::Encoding;
use serde_json::json;

use crate::folder::Folder;

const RAGGED: &str = "é note\r\n###\r\n# #\r\n#v#\r\n#@ x#\r\n###\r\n";
const MENDED: &str = "é note\r\n#####\r\n#   #\r\n#v==#\r\n#@ x#\r\n#####\r\n";

#[test]
fn check_reports_every_file_and_runs_none() {
    let folder = Folder::new(&[("a.mw", "1 . dupe"), ("b.mrth", "1.#"), ("c.merth", "m")]);
    assert_eq!(folder.run("check .").says(1, &["a.mw:1:5", "b.mrth:1:3"]).out, "");
    folder.run("check c.merth").writes("");
    folder.run("check gone.mw a.mw").says(2, &["gone.mw", "a.mw:1:5"]);
    let finding = json!({"file": "a.mw", "line": 1, "column": 5, "severity": "warning", "message": "unknown word `dupe`", "hint": "did you mean `dup`?"});
    assert_eq!(folder.run("check --format json a.mw").shows(1, &[]).json(), json!([finding]));
}

#[test]
fn fmt_keeps_the_encoding_and_the_line_ends() {
    let folder = Folder::new(&[]);
    for encoding in [Encoding::Utf8, Encoding::Utf8Marked, Encoding::Utf16Be, Encoding::Windows1252]
    {
        folder.write("a.merry", encoding.encode(RAGGED));
        folder.run("a.merry").says(1, &["esorun fmt"]);
        folder.run("fmt --check a.merry").shows(1, &["a.merry"]);
        folder.run("fmt a.merry").writes("a.merry: mended\n");
        assert_eq!(std::fs::read(folder.join("a.merry")).unwrap(), encoding.encode(MENDED));
        folder.run("fmt a.merry").writes("");
    }
    folder.pipe(RAGGED, "fmt -l merriment -").writes(MENDED);
    folder.pipe(RAGGED, "fmt -").writes(MENDED);
    folder
        .pipe(RAGGED.trim_end().to_owned() + "\x1A\x1A", "fmt -")
        .writes(&(MENDED.trim_end().to_owned() + "\x1A\x1A"));
}

#[test]
fn fmt_leaves_what_it_cannot_mend() {
    let tabbed = RAGGED.replace(" x", "\tx");
    let folder = Folder::new(&[("a.merry", &tabbed), ("b.mw", "1  .")]);
    folder.run("fmt a.merry").says(1, &["a.merry:5:1", "tab"]);
    folder.run("fmt b.mw").says(0, &["nothing to format in Maentwrog"]);
    assert_eq!(folder.read("a.merry"), Some(tabbed));
}
