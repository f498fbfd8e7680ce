//! Diagnostics and their quick fixes.

use serde_json::{Value, json};

use super::editor::{Editor, string};
use crate::folder::row;

const IMDB: &str = "#!/usr/bin/env -S esorun --imdb\n";

#[test]
fn each_language_has_what_check_finds_at_the_right_columns() {
    let merriment = format!("{{arrows}}\n{}", row("", "\"🙂\"Z"));
    let cases = [
        ("a.merry", &*merriment, "error #>\"🙂\"«Z»@# no codebox defines the command `Z`"),
        (
            "a.mw",
            "\n: 🙂 ; 🙂 «swpa»",
            "warning : 🙂 ; 🙂 «swpa» unknown word `swpa`; did you mean `swap`?",
        ),
        ("a.merth", "🙂\n#exit", "warning «#exit» this line looks like a directive, but"),
        ("a.mrth", "\n[🙂é], 1]", "error [🙂é], 1«]» this `]` closes no quote"),
        (
            "b.mw",
            "#!/bin/esorun --seed x\n",
            "error «#!/bin/esorun --seed x» the #! line gives `x`",
        ),
    ];
    for (name, text, expected) in cases {
        for (mark, line_end) in [("", "\n"), ("", "\r\n"), ("\u{FEFF}", "\r\n")] {
            let text = format!("{mark}{}", text.replace(['«', '»'], "").replace('\n', line_end));
            let mut editor = Editor::on(name, &text);
            let found = editor.diagnostics(name);
            assert!(
                found.len() == 1 && found[0].replace('\u{FEFF}', "").starts_with(expected),
                "{found:?}"
            );

            editor.folder.write(name, &text);
            let checked = editor.folder.run(&format!("check --format json {name}")).json();
            assert!(found[0].contains(string(&checked[0]["message"])) && checked[1].is_null());
        }
    }
}

#[test]
fn they_follow_the_typing_and_go_when_the_document_closes() {
    let mut editor = Editor::on("a.mw", ": 🙂 ;\r\n🙂 du\r\n");
    assert_eq!(editor.diagnostics("a.mw"), ["warning 🙂 «du» unknown word `du`"]);
    let at = json!({ "line": 1, "character": 5 });
    let uri = editor.uri("a.mw");
    editor.edit(&uri, &json!([{ "range": { "start": at, "end": at }, "newText": "p\r\n🙂 zz" }]));
    assert_eq!(editor.diagnostics("a.mw"), ["warning 🙂 «zz» unknown word `zz`"]);

    let whole = json!({ "textDocument": { "uri": uri, "version": 9 }, "contentChanges": [{ "text": "y x" }] });
    editor.connection.send(None, "textDocument/didChange", whole);
    let published = editor.receive()["params"].take();
    assert_eq!(
        (&published["version"], published["diagnostics"].as_array().unwrap().len()),
        (&json!(9), 2)
    );
    editor.close("a.mw");
    assert_eq!(editor.receive()["params"], json!({ "uri": uri, "diagnostics": [] }));
}

#[test]
fn the_language_is_that_of_the_first_line_the_extension_or_the_editor() {
    let cases = [
        ("a.mw", "maentwrog", "#!/usr/bin/env -S esorun -l mirth\n]", "closes no quote"),
        ("script", "", "#!/usr/bin/env -S esorun --lang mirth\n]", "closes no quote"),
        ("a.MW", "mirth", "]", "unknown word"),
        ("a.mirth", "", "]", "closes no quote"),
        ("script", "mirth", "]", "closes no quote"),
        ("untitled:Untitled-1", "maentwrog", "]", "unknown word"),
    ];
    for (name, id, text, expected) in cases {
        let mut editor = Editor::new(&[]);
        editor.open_as(&editor.uri(name), id, text);
        assert!(editor.diagnostics(name)[0].contains(expected), "{name} {id}");
    }
    let mut editor = Editor::on("notes.txt", "‸]");
    assert_eq!(editor.diagnostics("notes.txt"), [""; 0]);
    assert_eq!(editor.ask("hover", Value::Null), Ok(Value::Null));
}

#[test]
fn options_hold_for_every_document() {
    let module = row("T", "");
    let mut editor = Editor::with(
        &[("lib/m.merry", &module)],
        &["--prelude", "-I", "my café #1/lib"],
        json!({}),
    );
    editor.open("a.mw", "1 2 max");
    editor.open("a.merry", &format!("{{arrows}}\n{{m}}\n{}", row("", "T")));
    assert_eq!([editor.diagnostics("a.mw"), editor.diagnostics("a.merry")], [[""; 0]; 2]);
}

#[test]
fn an_open_module_wins_over_the_disk_and_its_importers_are_checked_again() {
    let (good, bad) = (row("Twice", "2*"), row("Double", "2*"));
    let mut editor = Editor::new(&[("lib/é é.merry", &good), ("lib/all.merry", "{é é}")]);
    editor.open("a.merry", &format!("{{arrows}}\n{{lib/all}}\n{}", row("", "1T")));
    assert_eq!(editor.diagnostics("a.merry"), [""; 0]);
    editor.open("lib/é é.merry", &bad);
    assert_eq!(
        editor.diagnostics("a.merry"),
        ["error #>1«T»@# no codebox defines the command `T`"]
    );
    let name =
        json!({ "start": { "line": 1, "character": 1 }, "end": { "line": 1, "character": 2 } });
    let uri = editor.uri("lib/é é.merry");
    editor.edit(&uri, &json!([{ "range": name, "newText": "T" }]));
    assert_eq!(editor.diagnostics("a.merry"), [""; 0]);

    editor.edit(&uri, &json!([{ "range": name, "newText": "" }]));
    let found = editor.diagnostics("a.merry").remove(0);
    assert!(
        found.starts_with("error {«lib/all»} lib")
            && found.contains("é é.merry:2:1: this row is 7")
    );
    let origin = &editor.published[&editor.uri("a.merry")][0]["relatedInformation"][0];
    assert_eq!(editor.located(&origin["location"]), "é é.merry «#ouble#»");
    editor.close("lib/é é.merry");
    assert_eq!(editor.diagnostics("a.merry"), [""; 0]);
}

#[test]
fn a_module_counts_before_it_is_saved_and_a_change_on_disk_needs_no_message() {
    let mut editor = Editor::on("a.merry", &format!("{{arrows}}\n{{new}}\n{}", row("", "T")));
    assert!(editor.diagnostics("a.merry")[0].contains("there is no module `new`"));
    editor.open("new.merry", &row("T", ""));
    assert_eq!(editor.diagnostics("a.merry"), [""; 0]);
    editor.close("new.merry");
    assert_eq!(editor.diagnostics("a.merry").len(), 1);

    editor.save("new.merry", row("T", ""));
    while editor.receive()["params"]["diagnostics"] != json!([]) {}
}

fn fixes(editor: &mut Editor) -> Vec<Value> {
    let actions = editor.ask("codeAction", json!({ "context": { "diagnostics": [] } }));
    actions.unwrap().as_array().unwrap().clone()
}

#[test]
fn a_quick_fix_leaves_nothing_to_report() {
    let main = |code| format!("title\n{{arrows}}\n{}", row("", code).replace("#>", "#‸>"));
    let ragged = |middle: &str| format!("{{arrows}}\n####\n#  #\n#v=#\n{middle}\n####\n");
    let mended = "{arrows}\n#####\n#   #\n#v==#\n#>1@#\n#####\n";
    let prelude = "#!/usr/bin/env -S esorun --prelude\n";
    let cases: &[(&str, &str, &str, &str)] = &[
        ("a.mw", ": twice ; : 🙂 ; 🙂 @‸twise", "Change to `twice`", ": twice ; : 🙂 ; 🙂 @twice"),
        ("a.mw", "*total 1 =‸totl", "Change to `total`", "*total 1 =total"),
        ("a.mw", "1\n‸=sum", "Add the line `*sum`", "*sum\n1\n=sum"),
        ("a.mw", "1 2\n‸max", "Put --prelude on the #! line", &format!("{prelude}1 2\nmax")),
        (
            "a.mw",
            "#!/usr/bin/env esorun\n‸max",
            "Put --prelude on the #! line",
            &format!("{prelude}max"),
        ),
        ("a.mw", "#!/bin/esorun ‸--sed=5\n", "Change to `--seed`", "#!/bin/esorun --seed=5\n"),
        ("a", "#!/bin/esorun --lang ‸mrith\n", "Change to `mirth`", "#!/bin/esorun --lang mirth\n"),
        ("a.mrth", "\n3[1]‸T", "Put --prelude on the #! line", &format!("{prelude}\n3[1]T")),
        ("a.merth", "\n‸#exit", "Put --imdb on the #! line", &format!("{IMDB}\n#exit")),
        (
            "a.merth",
            &format!("{IMDB}‸#extnd tev"),
            "Change to `#extend`",
            &format!("{IMDB}#extend tev"),
        ),
        (
            "a.merth",
            &format!("{IMDB}‸#extend ker,kerm"),
            "Change to `kerm`",
            &format!("{IMDB}#extend kerm,kerm"),
        ),
        ("a.merry", &main("").replace("{arrows", "{‸arows"), "Change to `arrows`", &main("")),
        (
            "a.merry",
            &main("").replace("{arrows", "{‸arrows.merry"),
            "Change to `arrows`",
            &main(""),
        ),
        ("a.merry", &main("1O"), "Change to `o`", &main("1o")),
        (
            "a.merry",
            &main("1n"),
            "Add the line `{stdlib}`",
            &main("1n").replace("{a", "{stdlib}\n{a"),
        ),
        ("a.merry", &main("T"), "Add the line `{mine}`", &main("T").replace("{a", "{mine}\n{a")),
        ("a.merry", &ragged("#‸>1@#"), "Mend this codebox", mended),
        ("a.merry", &ragged("#‸>1@"), "Mend this codebox", mended),
    ];
    let others =
        [("mine.merry", &*row("T", "")), ("program.merry", &(row("T", "") + &row("", "")))];
    for &(name, text, title, expected) in cases {
        for line_end in ["\n", "\r\n"].into_iter().take(1 + usize::from(text.contains('\n'))) {
            let mut editor = Editor::new(&others);
            editor.open(name, &text.replace('\n', line_end));
            let fixes = fixes(&mut editor);
            assert_eq!(
                fixes.iter().map(|fix| string(&fix["title"])).collect::<Vec<_>>(),
                [title],
                "{text}"
            );
            editor.apply(&fixes[0]["edit"]);
            assert_eq!(editor.text_of(name), expected.replace('‸', "").replace('\n', line_end));
            assert_eq!(editor.diagnostics(name), [""; 0], "{text}");
        }
    }
}

#[test]
fn a_fix_that_would_break_the_program_is_not_offered() {
    let importer = format!("{{a}}\n{}", row("T", ""));
    let cases = [
        ("a.mw", ": cr 1 . ; : unused ‸max ; cr"),
        ("a.mw", ": unused ‸max ; words"),
        ("a.mw", ": unused ‸=x ; vars"),
        ("a.mw", ": unused ‸rme 1 ; 2 ."),
        ("a.mw", "‸=x *x"),
        ("a.merth", &format!("{IMDB}‸#created by me")),
        ("a.merth", "‸#end of the story"),
        ("a.merry", &format!("{{arrows}}\n{}", row("", "T").replace(">T", ">‸T"))),
    ];
    for (name, text) in cases {
        let mut editor = Editor::new(&[
            ("importer.merry", &importer),
            ("ragged.merry", &(row("T", "") + "###\n#X#\n#v#\n#@ #\n###")),
        ]);
        editor.open(name, text);
        assert_eq!(editor.diagnostics(name).len(), 1, "{text}");
        assert_eq!(fixes(&mut editor), [Value::Null; 0], "{text}");
    }
}

#[test]
fn a_module_may_call_a_box_of_its_importer() {
    let module = format!("{{stdlib}}\n{}", row("Four", "TT"));
    let program = |twice: &str| format!("{{lib/four}}\n{twice}{}", row("", "1Fnp"));
    let mut editor =
        Editor::new(&[("a.merry", &program(&row("Twice", "2*"))), ("lib/four.merry", &module)]);
    editor.open("lib/four.merry", &module);
    assert_eq!(editor.diagnostics("lib/four.merry"), [""; 0]);
    editor.folder.run("check .").writes("");

    editor.save("a.merry", program(""));
    editor
        .folder
        .run("check .")
        .says(1, &["error: no codebox defines the command `T`", "four.merry:5:3"]);
}

#[test]
fn only_an_editor_that_takes_fixes_is_sent_them() {
    let mut editor = Editor::with(&[], &[], json!({}));
    editor.open("a.mw", "‸swpa");
    assert_eq!(editor.capabilities["codeActionProvider"], false);
    assert_eq!(
        editor.ask("codeAction", json!({ "context": { "diagnostics": [] } })),
        Ok(Value::Null)
    );
}

#[test]
fn an_edit_names_the_version_that_it_is_for() {
    let capabilities = json!({
        "workspace": { "workspaceEdit": { "documentChanges": true } },
        "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } },
    });
    let mut editor = Editor::with(&[("m.merry", &row("Twice", "2*"))], &[], capabilities);
    let versions = |edit: &Value| -> Vec<Value> {
        assert!(edit.get("changes").is_none());
        let files = edit["documentChanges"].as_array().unwrap().iter();
        files.map(|file| file["textDocument"].get("version").unwrap().clone()).collect()
    };
    editor.open("a.mw", "‸swpa");
    assert_eq!(versions(&fixes(&mut editor)[0]["edit"]), [1]);
    editor.open("a.merry", &format!("{{arrows}}\n{{m}}\n{}", row("", "1T").replace("1T", "1‸T")));
    let edit = editor.ask("rename", json!({ "newName": "Double" })).unwrap();
    assert_eq!(versions(&edit), [json!(1), Value::Null]);
}

#[test]
fn a_change_with_a_malformed_range_is_rejected() {
    let start = json!({ "line": 0, "character": 0 });
    let changes = [
        json!({ "range": { "start": start }, "text": "1" }),
        json!({ "range": { "start": { "line": -1, "character": 0 }, "end": start }, "text": "1" }),
        json!({ "range": "all", "text": "1" }),
        json!({ "range": { "start": start, "end": start }, "rangeLength": "x", "text": "1" }),
    ];
    let mut editor = Editor::on("a.mw", "gone");
    let before = editor.diagnostics("a.mw");
    for change in changes {
        let document = json!({ "uri": editor.uri("a.mw"), "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        editor.connection.send(None, "textDocument/didChange", params);
        let message: Value = serde_json::from_slice(&editor.connection.receive()).unwrap();
        assert_eq!(message["method"], "window/logMessage");
        assert_eq!(editor.diagnostics("a.mw"), before);
    }
}

#[test]
fn one_box_is_mended_whatever_the_others_are_like_and_never_by_guessing() {
    let open = "###\n#B#\n#v#\n#\t@#\n";
    let mut editor = Editor::on("a.merry", &format!("###\n#A#\n#v#\n#‸@ #\n###\n{open}"));
    let fix = fixes(&mut editor).remove(0);
    editor.apply(&fix["edit"]);
    assert_eq!(editor.text_of("a.merry"), format!("####\n#A #\n#v=#\n#@ #\n####\n{open}"));
    assert_eq!(fixes(&mut Editor::on("a.merry", "###\n#B#\n#v#\n#‸\t@#\n###\n")), [Value::Null; 0]);
}
