//! Hover, completion, symbols, colours and formatting.

use serde_json::{Value, json};

use super::editor::{Editor, string};
use crate::folder::row;

const PRELUDE: &str = "#!/usr/bin/env -S esorun --prelude\n";
const MODULE: &str =
    "#!/usr/bin/env -S esorun --imdb\n#create own\nx print hi\n#end\n#extend own\n";

/// A main box after a box `Twice`, with the cursor before `code`.
fn merriment(code: &str) -> String {
    let main = row("", code).replace("#>", "#>‸");
    format!("{{number}}\n{{mine}}\nn -> 2n\n{}{main}", row("Twice", "2*"))
}

fn editor(name: &str, marked: &str) -> Editor {
    let mut editor = Editor::new(&[("mine.merry", &format!("n -> n+1\n{}", row("Next", "1+")))]);
    editor.open(name, marked);
    editor
}

#[test]
fn hover_explains_operators_library_commands_and_own_definitions() {
    let cases: &[(&str, &str, &str)] = &[
        ("a.mw", "rem 🙂 ; 1 d‸up", "dup  ( a -> a a )\nduplicate the top value"),
        ("a.mw", &format!("{PRELUDE}‸neg"), "neg  ( a -> -a )\nnegate\nfrom --prelude"),
        (
            "a.mw",
            "rem squares ;\n: sq\r\n\tdup * ; ‸sq",
            "sq  ( a -> b )\nsquares\ndefined on line 2\n\n: sq\n dup * ;",
        ),
        ("a.mrth", "[🙂]‸$", "$  ( a -> a a )\nduplicate the top value"),
        ("a.mrth", &format!("{PRELUDE}‸L"), "L  ( [list] -> n )\nlength\nfrom --prelude"),
        ("a.mrth", "[n -> n*n]% [$*][s]: ‸s", "s\nn -> n*n\ndefined on line 1\n\n[$*][s]:"),
        ("a.merth", "🙂‸m", "m\nwrite \"merth\""),
        ("a.merth", &format!("{MODULE}‸x"), "x\nprint hi\ndefined on line 3\n\nx print hi"),
        ("a.merry", &merriment("~"), "~  ( b a -> a b )\nswap the top two values"),
        ("a.merry", &merriment("√"), "√  ( a -> b )\nsquare root, rounded down\nfrom {number}"),
        (
            "a.merry",
            &merriment("T"),
            &format!("T\nTwice: n -> 2n\ndefined on line 5\n\n{}", row("Twice", "2*")),
        ),
        (
            "a.merry",
            &merriment("N"),
            &format!("N\nNext: n -> n+1\nfrom mine.merry, line 3\n\n{}", row("Next", "1+")),
        ),
    ];
    for &(name, text, expected) in cases {
        let mut editor = editor(name, text);
        let hover = editor.ask("hover", Value::Null).unwrap();
        assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": expected.trim_end() }));
        let term = expected.split_whitespace().next().unwrap();
        assert!(editor.marked(&editor.uri(name), &hover["range"]).contains(&format!("«{term}»")));
    }
    assert_eq!(Editor::on("a.mw", "rem ‸dup ;").ask("hover", Value::Null), Ok(Value::Null));
}

#[test]
fn a_programs_text_stays_text_in_markdown() {
    let capabilities = json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
    let mut editor = Editor::with(&[], &[], capabilities);
    editor.open("a.mw", ": ‸f rem\n````\n![x](y) <b>\u{1b} ; ;");
    let hover = editor.ask("hover", Value::Null).unwrap();
    assert_eq!(hover["contents"]["kind"], "markdown");
    let events: Vec<_> = pulldown_cmark::Parser::new(string(&hover["contents"]["value"])).collect();
    let [_, pulldown_cmark::Event::Text(text), _] = &events[..] else { panic!("{events:?}") };
    assert!(text.ends_with("\n````\n![x](y) <b>\\u{1b} ; ;\n"), "{text}");
}

#[test]
fn completion_offers_what_can_stand_at_the_cursor() {
    let cases: &[(&str, &str, &str, &str)] = &[
        ("a.mw", ": square ; rem 🙂 ; @sq‸", "square", ": square ; rem 🙂 ; @«sq»"),
        ("a.mw", &format!("{PRELUDE}1 ‸"), "puts", "1 «»"),
        ("a.mrth", "[$*][s]: 3‸", "s", "[$*][s]: 3«»"),
        ("a.merth", &format!("{MODULE}#ret‸"), "#retract", "«#ret»"),
        ("a.merth", &format!("{MODULE}#retract o‸"), "own", "#retract «o»"),
        ("a.merry", &merriment(""), "N", "#>«»@#"),
        ("a.merry", "{sh‸", "{shmove}", "«{sh»"),
        ("a.merry", "{‸}", "{mine}", "«{}»"),
    ];
    for &(name, text, label, replaced) in cases {
        let mut editor = editor(name, text);
        let items = editor.ask("completion", Value::Null).unwrap();
        let item =
            items.as_array().unwrap().iter().find(|item| item["label"] == label).expect(text);
        assert_eq!(item["textEdit"]["newText"], label);
        assert_eq!(editor.marked(&editor.uri(name), &item["textEdit"]["range"]), replaced);
    }
    let items = Editor::on("a.mw", "sw‸").ask("completion", Value::Null).unwrap();
    assert_eq!(
        [&items[0]["detail"], &items[0]["documentation"], &items[1]],
        [&json!("a b -> b a"), &json!("swap the top two values"), &Value::Null]
    );

    let typed = json!({ "context": { "triggerKind": 2, "triggerCharacter": "#" } });
    assert_eq!(Editor::on("a.merry", "##‸").ask("completion", typed), Ok(Value::Null));
}

#[test]
fn symbols_list_every_definition_with_its_extent() {
    fn list(editor: &Editor, uri: &str, symbols: &Value) -> String {
        let show = |it: &Value| {
            let whole = editor.marked(uri, &it["range"]);
            let whole = &whole[whole.find('«').unwrap()..whole.find('»').unwrap() + '»'.len_utf8()];
            format!(
                "{} {} {whole}{};",
                string(&it["name"]),
                it["kind"],
                list(editor, uri, &it["children"])
            )
        };
        symbols.as_array().into_iter().flatten().map(show).collect()
    }
    let cases = [
        (
            "a.mw",
            "*v : 🙂 *w\n1 ; : open 2",
            "v 13 «*v»;🙂 12 «: 🙂 *w\n1 ;»w 13 «*w»;;open 12 «: open 2»;",
        ),
        ("a.mrth", "[[1][z]:]% 1 [[2][b]:] [a]:", "a 12 «[[2][b]:] [a]:»b 12 «[2][b]:»;;"),
        ("a.merth", MODULE, "own 2 «#create own\nx print hi\n#end»x 12 «x print hi»;;"),
        (
            "a.merry",
            "###\n# Ragged #\n#v#\n###\n###\n# #\n#v#\n###\n",
            "Ragged 12 «###\n# Ragged #\n#v#\n###»;main 12 «###\n# #\n#v#\n###»;",
        ),
    ];
    for (name, text, expected) in cases {
        let mut editor = Editor::on(name, text);
        let symbols = editor.ask("documentSymbol", Value::Null).unwrap();
        assert_eq!(list(&editor, &editor.uri(name), &symbols), expected);
    }

    let mut flat = Editor::with(&[], &[], json!({}));
    flat.open("a.merth", MODULE);
    let symbols = flat.ask("documentSymbol", Value::Null).unwrap();
    assert_eq!([&symbols[1]["name"], &symbols[1]["containerName"]], ["x", "own"]);
    assert_eq!(flat.located(&symbols[1]["location"]), "a.merth «x print hi»");
}

/// Each token as its type and its text, with `!` for a declaration and `*` for a library's.
fn colours(editor: &mut Editor, name: &str, which: &str, more: Value) -> String {
    let tokens = editor.ask(&format!("semanticTokens/{which}"), more).unwrap();
    let data: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
    let text = editor.text_of(name);
    let (mut line, mut column, mut shown) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let units: Vec<_> = text.lines().nth(line).unwrap().encode_utf16().collect();
        let kind = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"][token[3]];
        let marked = String::from_utf16(&units[column..column + token[2]]).unwrap();
        shown.push(format!("{}{}«{marked}»", string(kind), ["", "!", "*"][token[4]]));
    }
    shown.join(" ")
}

#[test]
fn colours_follow_the_description_and_stay_within_their_lines() {
    let cases = [
        (
            "a.mw",
            "rem 🙂\r\n\r\n; *v : f -1 dup ; f",
            "comment«rem 🙂» comment«;» operator«*» variable!«v» keyword«:» function!«f» number«-1» operator«dup» keyword«;» function«f»",
        ),
        (
            "a.mrth",
            "[🙂\nb], [12+][f]:f",
            "string«[🙂» string«b]» operator«,» keyword«[» number«12» operator«+» keyword«][» function!«f» keyword«]» operator«:» function«f»",
        ),
        (
            "a.merth",
            "#!esorun --imdb\n#extend tev\n🙂 n🙂v",
            "comment«#!esorun --imdb» keyword«#extend» namespace*«tev» comment«🙂» operator«n» number«🙂» operator«v»",
        ),
        (
            "a.merry",
            "{arrows}\n########\n#      #\n#v=====#\n#>\"🙂\"@x#\n########",
            "keyword«{» namespace*«arrows» keyword«}» keyword«########» keyword«#» keyword«#» keyword«#v=====#» keyword«#» function*«>» string«\"🙂\"» operator«@» comment«x» keyword«#» keyword«########»",
        ),
    ];
    for (name, text, expected) in cases {
        assert_eq!(colours(&mut Editor::on(name, text), name, "full", Value::Null), expected);
    }
    let second =
        json!({ "start": { "line": 1, "character": 0 }, "end": { "line": 2, "character": 0 } });
    let mut editor = Editor::on("a.mw", "1\n2 3\n4");
    assert_eq!(
        colours(&mut editor, "a.mw", "range", json!({ "range": second })),
        "number«2» number«3»"
    );
}

#[test]
fn a_file_of_ten_thousand_long_lines_is_described() {
    let lines: String =
        (0..10_000).map(|n| format!(": word-number-{n} dup dup * swap + ;\n")).collect();
    let mut editor = Editor::on("a.mw", &format!("{lines}‸word-number-9999"));
    let hover = editor.ask("hover", Value::Null).unwrap();
    assert!(string(&hover["contents"]["value"]).contains("defined on line 10000"));
}

#[test]
fn formatting_does_what_fmt_does() {
    let options = json!({ "options": { "tabSize": 4, "insertSpaces": true } });
    let ragged = "é\r\n###\r\n# 🙂 #  \r\n#v#\r\n#@\r\n###";
    let mut editor = Editor::on("a.merry", ragged);
    let edits = editor.ask("formatting", options.clone()).unwrap();
    editor.edit(&editor.uri("a.merry"), &edits);
    assert_eq!(editor.text_of("a.merry"), "é\r\n#####\r\n# 🙂 #  \r\n#v==#\r\n#@  #\r\n#####");
    editor.folder.pipe(ragged, "fmt -").writes(&editor.text_of("a.merry"));
    assert_eq!(editor.ask("formatting", options.clone()), Ok(json!([])));

    let refusal =
        Editor::on("a.merry", "###\n#A#\n#v#\n#\t@#\n###").ask("formatting", options.clone());
    assert!(refusal.unwrap_err().starts_with("a.merry:4:1: cannot mend this codebox: a tab"));
    for name in ["a.mw", "a.merth", "a.mrth"] {
        assert_eq!(Editor::on(name, ragged).ask("formatting", options.clone()), Ok(json!([])));
    }
}
