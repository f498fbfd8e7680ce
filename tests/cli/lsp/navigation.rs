//! Definitions and references.

use serde_json::{Value, json};

use super::editor::{Editor, path, string};
use crate::folder::row;

const PRELUDE: &str = "#!/usr/bin/env -S esorun --prelude\n";
const MODULE: &str = "#!esorun --imdb\n#create own\nx print hi\nz run xx\n#end\n#extend own\n";

fn calling(imports: &str, code: &str) -> String {
    format!("{imports}\n{}", row("", code).replace("#>", "#>‸"))
}

fn references(editor: &mut Editor, with_definition: bool) -> Vec<String> {
    let context = json!({ "context": { "includeDeclaration": with_definition } });
    let found = editor.ask("references", context).unwrap();
    found.as_array().unwrap().iter().map(|location| editor.located(location)).collect()
}

#[test]
fn definitions_are_found_here_in_imports_and_in_bundled_libraries() {
    let cases: &[(&str, &str, &str)] = &[
        ("a.mw", "1 @‸late\r\nrem 🙂 ; : late ;", "a.mw rem 🙂 ; : «late» ;"),
        ("a.mw", "*v 1 =v‸", "a.mw *«v» 1 =v"),
        (
            "a.mw",
            &format!("{PRELUDE}‸nip"),
            "prelude.mw rem a b -- b ;         : «nip»   swap pop ;",
        ),
        ("a.mrth", "[1][f]:\n[2][f]: [f‸]!", "a.mrth [2][«f»]: [f]!"),
        ("a.mrth", &format!("{PRELUDE}‸N"), "prelude.mrth [25*,][«N»]:"),
        ("a.merth", &format!("{MODULE}‸x"), "a.merth «x» print hi"),
        ("a.merth", &format!("{MODULE}#retract ‸own"), "a.merth #create «own»"),
        ("a.merry", &calling(&format!("{{arrows}}\n{}", row("Own", "")), "O"), "a.merry #«Own»#"),
        ("a.merry", &calling("{arrows}\n{sub dir/outer}", "🙂"), "é.merry #«🙂 smile»#"),
        ("a.merry", "{‸sub dir/outer}", "outer.merry «»{../é}"),
        ("a.merry", &calling("{stdlib}", "<"), "arrows.merry # «< west»    #"),
        ("a.merry", "{‸arrows}", "arrows.merry «»The four arrows."),
    ];
    let module = row("🙂 smile", "").replace('\n', "\r\n");
    for &(name, text, expected) in cases {
        let mut editor = Editor::new(&[("sub dir/outer.merry", "{../é}"), ("é.merry", &module)]);
        editor.open(name, text);
        let location = editor.ask("definition", Value::Null).unwrap();
        assert_eq!(editor.located(&location), expected);
    }
    for text in ["‸dup", "‸unknown", "rem ‸f ; : f ;"] {
        assert_eq!(Editor::on("a.mw", text).ask("definition", Value::Null), Ok(Value::Null));
    }
}

#[test]
fn every_library_command_leads_to_its_definition() {
    for language in esorun_toolkit::Language::all() {
        let mut editor = Editor::with(&[], &["--prelude"], json!({}));
        for command in language.libraries().iter().flat_map(|library| library.commands) {
            let text = match language.has_imports() {
                true => calling("{number}\n{shmove}", command.name),
                false => format!("‸{}", command.name),
            };
            editor.open(&format!("a.{}", language.extensions()[0]), &text);
            let location = editor.ask("definition", Value::Null).unwrap();
            assert!(editor.located(&location).contains(&format!("«{}", command.name)), "{text}");
        }
    }
}

#[test]
fn the_copy_of_a_library_is_kept_whole_and_not_to_be_changed() {
    let mut editor = Editor::with(&[], &["--prelude"], json!({}));
    editor.open("a.mw", "‸nip");
    let uri = string(&editor.ask("definition", Value::Null).unwrap()["uri"]).to_owned();
    let (file, text) = (path(&uri), editor.text(&uri));
    assert_eq!(std::fs::metadata(&file).unwrap().permissions().readonly(), cfg!(unix));
    std::fs::remove_file(&file).unwrap();
    std::fs::write(&file, "of another release").unwrap();
    editor.ask("definition", Value::Null).unwrap();
    assert_eq!(editor.text(&uri), text);

    editor.open_as(&uri, "", &text.replace(": nip", ": ‸nip"));
    assert!(
        editor.ask("prepareRename", Value::Null).unwrap_err().contains("copy of a bundled library")
    );
    assert_eq!(editor.published[&uri], json!([]));

    let mut editor = Editor::on("a.mw", &format!("{PRELUDE}‸nip"));
    editor.folder.write("cache", "a file, where a folder should be");
    let location = editor.ask("definition", Value::Null).unwrap();
    assert!(editor.located(&location).contains("«nip»"));
    drop(editor.connection.server.stdin.take());
    editor.connection.server.wait().unwrap();
    assert!(!std::fs::exists(path(string(&location["uri"]))).unwrap());
}

#[test]
fn references_are_the_mentions_that_mean_the_same() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("a.mw", ": ‸f ;\nrem f ; *f =f\n🙂 $f", &[": «f» ;", "🙂 $«f»"]),
        ("a.mrth", "[1][f]:\n[f], [‸f]!\n[2][f]:", &["[1][«f»]:", "[f], [«f»]!", "[2][«f»]:"]),
        ("a.merth", &format!("{MODULE}‸x"), &["«x» print hi", "z run «x»x", "z run x«x»", "«x»"]),
        (
            "a.merry",
            &calling(&format!("{{arrows}}\n{}", row("T", "")), "T\"T\"@T"),
            &["#«T» #", "#>«T»\"T\"@T@#"],
        ),
    ];
    for &(name, text, expected) in cases {
        let mut editor = Editor::on(name, text);
        let expected: Vec<_> = expected.iter().map(|line| format!("{name} {line}")).collect();
        assert_eq!(references(&mut editor, true), expected);
        assert_eq!(references(&mut editor, false)[0], expected[1]);
        let highlights = editor.ask("documentHighlight", Value::Null).unwrap();
        assert_eq!(highlights.as_array().unwrap().len(), expected.len());
    }
}

#[test]
fn references_reach_every_program_that_shares_the_definition() {
    let module = row("Twice", "2*");
    let user = |imports: &str| calling(imports, "T").replace('‸', "");
    let mut editor = Editor::new(&[
        ("lib/twice.merry", &module),
        ("lib/relies.merry", &row("Four", "TT")),
        ("deep/er/saved.merry", &user("{arrows}\n{../../lib/twice}\n{../../lib/relies}")),
        ("stale.merry", &user("{arrows}\n{lib/twice}")),
        ("other.merry", &user(&format!("{{arrows}}\n{module}"))),
    ]);
    editor.open("stale.merry", "{lib/twice}");
    editor.open("unsaved.merry", &calling("{arrows}\n{lib/twice}", "T"));
    let expected = [
        "saved.merry #>«T»@#",
        "relies.merry #>«T»T@#",
        "relies.merry #>T«T»@#",
        "twice.merry #«Twice»#",
        "unsaved.merry #>«T»@#",
    ];
    assert_eq!(references(&mut editor, true), expected);
    editor.open("lib/twice.merry", &module.replace("Twice", "Tw‸ice"));
    assert_eq!(references(&mut editor, true), expected);

    editor.open("stale.merry", "{‸lib/twice}");
    let importers = [
        "stale.merry {«lib/twice»}",
        "saved.merry {«../../lib/twice»}",
        "unsaved.merry {«lib/twice»}",
    ];
    assert_eq!(references(&mut editor, true), importers);
}
