//! The suites that are built into the binary, and `export`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::folder::{ESORUN, Folder, ROOT, esorun};

fn files_in(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let entries = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    let file =
        |path: PathBuf| (path.strip_prefix(folder).unwrap().into(), std::fs::read(&path).unwrap());
    entries.filter(|path| path.is_file()).map(file).collect()
}

#[test]
fn a_name_has_the_cases_that_its_exported_folder_has() {
    for name in ["gallery", "hanoi"] {
        let folder = Folder::new(&[]);
        let built_in = folder.run(&format!("test --list {name}")).out;
        folder.run(&format!("export {name} {name}")).shows(0, &["wrote"]);
        assert!(built_in.contains("hanoi/hanoi.merry"));
        assert_eq!(folder.run(&format!("test --list {name}")).out, built_in);
    }
    esorun("test gallery --no-skips")
        .shows(0, &["ok    gallery/hello/hello.mw", "0 failed, 0 skipped"]);
    esorun("test hello hello --lang mirth --coverage")
        .shows(0, &["100%  hello/hello.mrth", "1 passed"]);
}

#[test]
fn a_file_or_folder_of_the_name_wins_and_names_mix_with_paths() {
    let folder = Folder::new(&[("gallery/a.mw", "1 ."), ("gallery/a.out", "1\n")]);
    folder.run("test gallery hello").shows(0, &["gallery/a.mw", "hello/hello.mw", "5 passed"]);
    folder.run("compare --runs 1 gallery").shows(0, &["only one program"]);
    folder.run("test helo").says(2, &["no file or folder helo", "did you mean `hello`?"]);
}

#[test]
fn what_needs_files_points_to_export() {
    for option in ["--bless", "--lcov out.info"] {
        let folder = Folder::new(&[]);
        folder.run(&format!("test hello {option}")).says(2, &["`esorun export hello hello`"]);
        assert_eq!(files_in(folder.path()), BTreeMap::new());
    }
}

#[cfg(unix)]
#[test]
fn another_interpreter_gets_files_that_are_gone_afterwards() {
    let (folder, temporary) = (Folder::new(&[]), Folder::new(&[]));
    let run = |arguments: &str| {
        let mut command = std::process::Command::new(ESORUN);
        command.env("TMPDIR", temporary.path());
        folder.launch(command, "", arguments)
    };
    run(&format!("test hello cat --command '{ESORUN} {{args}} {{}}'")).shows(0, &["0 failed"]);
    run(r#"test hello -l mirth --command 'sh -c "echo $0 >&2" {}'"#)
        .shows(1, &["stderr: hello/hello.mrth", "repeat with: esorun export hello hello; sh -c"]);
    assert_eq!(temporary.path().read_dir().unwrap().count(), 0);
}

#[test]
fn export_writes_the_files_of_the_repository() {
    let folder = Folder::new(&[]);
    for (name, origin) in
        [("gallery", "examples"), ("hanoi", "examples/hanoi"), ("stdlib", "stdlib")]
    {
        folder.run(&format!("export {name} new/{name}")).shows(0, &["wrote"]);
        let mut expected = files_in(&Path::new(ROOT).join(origin));
        let is_of_the_crate = |path: &Path| {
            let extension = path.extension().and_then(|it| it.to_str());
            matches!(extension, None | Some("rs" | "toml" | "md"))
        };
        expected.retain(|path, _| !is_of_the_crate(path));
        assert_eq!(files_in(&folder.join(&format!("new/{name}"))), expected);
    }
}

#[test]
fn export_overwrites_nothing_and_then_writes_nothing() {
    let folder = Folder::new(&[("a/hello.out", "mine"), ("b/quine", "mine")]);
    let before = files_in(folder.path());
    folder.run("export hello a").says(2, &["hello.out exists already, so nothing was written"]);
    folder.run("export gallery b").says(2, &["quine is no folder, so nothing was written"]);
    folder.run("export stdlb c").says(2, &["did you mean `stdlib`?"]);
    assert_eq!(files_in(folder.path()), before);
}

#[test]
fn export_gives_way_to_a_program_of_its_name() {
    let folder = Folder::new(&[("export", "#!esorun --lang mirth\n7.")]);
    folder.run("export").writes("7");
    folder.run("export hello here").shows(0, &["wrote"]);
}
