//! The course of a conversation, and input that is not as it should be.

use serde_json::{Value, json};

use super::connection::{framed, read_body};
use super::editor::{Editor, string};
use crate::folder::{Folder, ROOT, row};

const INITIALIZE: &str =
    r#"{"jsonrpc":"2.0","id":0,"method":"initialize","params":{"capabilities":{}}}"#;
const SHUTDOWN: &str = r#"{"jsonrpc":"2.0","id":"bye","method":"shutdown"}"#;
const EXIT: &str = r#"{"jsonrpc":"2.0","method":"exit"}"#;

/// The exit status, and all that the server says to `input`.
fn converse(input: &[Vec<u8>]) -> (i32, Vec<Value>) {
    let ran = Folder::new(&[]).pipe(input.concat(), "lsp");
    assert_eq!(ran.err, "");
    let mut output = &ran.bytes[..];
    let bodies = std::iter::from_fn(|| read_body(&mut output));
    (ran.status, bodies.map(|body| serde_json::from_slice(&body).unwrap()).collect())
}

fn ids_and_codes(messages: &[Value]) -> Vec<String> {
    messages.iter().map(|it| format!("{} {}", it["id"], it["error"]["code"])).collect()
}

#[test]
fn requests_are_answered_only_between_initialize_and_shutdown() {
    let hover = r#"{"jsonrpc":"2.0","id":1,"method":"textDocument/hover","params":{}}"#;
    let unknown = r#"{"jsonrpc":"2.0","id":2,"method":"workspace/symbol"}"#;
    let ignored =
        [r#"{"method":"$/cancelRequest","params":{"id":1}}"#, r#"{"id":5,"result":null}"#];
    let input = [
        hover, INITIALIZE, INITIALIZE, hover, unknown, ignored[0], ignored[1], SHUTDOWN, hover,
        EXIT,
    ];
    let (status, messages) = converse(&input.map(framed));
    let expected =
        ["1 -32002", "0 null", "0 -32600", "1 -32602", "2 -32601", "\"bye\" null", "1 -32600"];
    assert_eq!((status, ids_and_codes(&messages)), (0, expected.map(String::from).to_vec()));
    assert_eq!(messages[5], json!({ "jsonrpc": "2.0", "id": "bye", "result": null }));
    serde_json::from_value::<gen_lsp_types::InitializeResult>(messages[1]["result"].clone())
        .unwrap();
}

#[test]
fn it_exits_when_told_to_or_when_its_input_ends() {
    let cut = framed(SHUTDOWN)[..30].to_vec();
    for input in [vec![], vec![framed(INITIALIZE)], vec![framed(INITIALIZE), cut]] {
        assert_eq!(converse(&input).0, 0);
    }
    // Here the input stays open.
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut editor = Editor::new(&[]);
        if shuts_down {
            editor.request("shutdown", Value::Null).unwrap();
        }
        editor.connection.send(None, "exit", Value::Null);
        let _input = editor.connection.server.stdin.take();
        assert_eq!(editor.connection.server.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn a_malformed_message_gets_an_error_and_the_next_one_its_answer() {
    let cases = [
        (framed("{not json"), "null -32700"),
        (framed(b"\xFF\xFE"), "null -32700"),
        (framed(""), "null -32700"),
        (framed("[".repeat(100_000)), "null -32700"),
        (framed("[]"), "null -32600"),
        (framed(r#"[1,"shutdown",null]"#), "null -32600"),
        (framed(r#"{"id":4}"#), "4 -32600"),
        (framed(r#"{"id":4,"method":7}"#), "4 -32600"),
        (framed(r#"{"id":1.5,"method":"shutdown"}"#), "1.5 -32600"),
        (b"Content-Type: text\r\n\r\n{}".to_vec(), "null -32700"),
        (b"Content-Length: many\r\n\r\n{}".to_vec(), "null -32700"),
        (b"Content-Length: 99999999999999\r\n\r\n{}".to_vec(), "null -32700"),
        (b"Content-Length: 3\r\n\r\n{\"too\":\"long\"}".to_vec(), "null -32700"),
    ];
    for (malformed, expected) in cases {
        let (status, messages) =
            converse(&[framed(INITIALIZE), malformed, framed(SHUTDOWN), framed(EXIT)]);
        assert_eq!(
            (status, &ids_and_codes(&messages)[1..]),
            (0, &[expected.to_owned(), "\"bye\" null".into()][..])
        );
    }
}

#[test]
fn a_notification_that_cannot_be_followed_is_logged() {
    let change = r#"{"method":"textDocument/didChange","params":{"textDocument":{"uri":"a:b","version":1},"contentChanges":[]}}"#;
    let open = r#"{"method":"textDocument/didOpen","params":7}"#;
    let (_, messages) = converse(&[INITIALIZE, change, open].map(framed));
    assert_eq!(
        messages[1]["params"]["message"],
        "textDocument/didChange: the document is not open"
    );
    assert!(
        string(&messages[2]["params"]["message"]).starts_with("textDocument/didOpen: invalid type")
    );
}

#[test]
fn half_an_emoji_and_a_stray_byte_keep_their_columns() {
    let open = [
        &br#"{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"a:a.mrth","languageId":"","version":1,"text":""#[..],
        br"\ud83d \ude42 \ud83d\ude42 \\ud83d ",
        b"\xFF]\"}}}",
    ];
    let (_, messages) = converse(&[framed(INITIALIZE), framed(open.concat())]);
    assert_eq!(messages[1]["params"]["diagnostics"][0]["range"]["start"]["character"], 15);
}

#[test]
fn a_position_outside_the_text_means_its_end() {
    let mut editor = Editor::on("a.mw", "🙂 du\r\nxy");
    let at = |line: u32, character: u32| json!({ "line": line, "character": character });
    let changes =
        [(at(0, 99), at(0, 99), "p"), (at(9, 9), at(1, 1), ""), (at(0, 1), at(0, 2), "1")];
    let changes = changes
        .map(|(start, end, text)| json!({ "range": { "start": start, "end": end }, "text": text }));
    let params = json!({ "textDocument": { "uri": editor.uri("a.mw"), "version": 2 }, "contentChanges": changes });
    editor.request("nothing", Value::Null).unwrap_err();
    editor.connection.send(None, "textDocument/didChange", params);
    let found = editor.receive()["params"]["diagnostics"].take();
    assert_eq!((&found[0]["message"], &found[1]), (&json!("unknown word `x`"), &Value::Null));
}

/// The editor fails on an internal error, and on a range that does not fit the text.
#[test]
fn every_request_is_answered_while_a_program_is_typed() {
    let requests = [
        ("hover", json!({})),
        ("completion", json!({})),
        ("definition", json!({})),
        ("references", json!({ "context": { "includeDeclaration": true } })),
        ("documentHighlight", json!({})),
        ("documentSymbol", json!({})),
        ("codeAction", json!({ "context": { "diagnostics": [] } })),
        ("prepareRename", json!({})),
        ("rename", json!({ "newName": "Q" })),
        ("formatting", json!({ "options": { "tabSize": 4, "insertSpaces": true } })),
        ("semanticTokens/full", json!({})),
        ("semanticTokens/range", json!({})),
    ];
    let read = |name: &str| std::fs::read_to_string(format!("{ROOT}/examples/{name}")).unwrap();
    let programs = [
        ("a.merry", read("factorial/factorial.merry")),
        ("a.mw", read("factorial/factorial.mw")),
        ("a.mrth", read("factorial/factorial.mrth")),
        (
            "a.merth",
            "#!esorun --imdb\n#create é chain\n🙂 run n🙂\n#end\n#extend é,tev\ny🙂🙂".into(),
        ),
    ];
    let mut editor = Editor::new(&[]);
    let mut answered = 0;
    for (name, text) in programs {
        for (cut, _) in text.char_indices().step_by(1 + text.len() / 100) {
            editor.open(name, &format!("{}‸", &text[..cut]));
            editor.diagnostics(name);
            for (feature, more) in &requests {
                match editor.ask(feature, more.clone()) {
                    Ok(_) => answered += 1,
                    Err(refusal) => {
                        assert!(refusal.contains("cannot ") || refusal.contains("#!"), "{refusal}")
                    }
                }
            }
        }
    }
    assert!(answered > 2000);
}

#[test]
fn no_program_is_run() {
    let mut editor = Editor::new(&[]);
    editor.open("a.mw", ": f 7 . f ; f");
    editor.open("a.mrth", "[7.f][f]:f");
    editor.open("a.merth", "#!esorun --imdb\n#create a\nx run mx\n#end\n#extend a\nx");
    editor.open("a.merry", &format!("{{arrows}}\n{}", row("", "7o<")));
    for name in ["a.mw", "a.mrth", "a.merth", "a.merry"] {
        assert_eq!(editor.diagnostics(name), [""; 0]);
    }
}

#[test]
fn a_script_called_lsp_still_runs_but_not_for_an_editor() {
    let folder = Folder::new(&[("lsp", "#!/usr/bin/env -S esorun -l mirth\n[mine],")]);
    folder.run("lsp").writes("mine");
    folder.pipe(framed(INITIALIZE), "lsp --stdio").shows(0, &["hoverProvider"]);
}
