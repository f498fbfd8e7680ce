//! The language server on files of 10,000 lines: from a keystroke to its diagnostics and its colours.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use crate::codebox::codebox;
use crate::connection::Connection;
use crate::measure::ESORUN;

const LINES: usize = 10_000;
const KEYSTROKES: u32 = 30;

/// A file's name, its text, and whether `check` has as much to say about it as it ever does.
fn files() -> [(&'static str, String, bool); 8] {
    let lines = |line: fn(usize) -> String| (0..LINES).map(line).collect::<String>();
    let words = lines(|n| format!(": word{n} dup 3 * swap 7 mod + word{} ;\n", n / 2));
    let misspelt = lines(|n| format!(": word{n} dup 3 * swap 7 mod + wrod{n} ;\n"));
    let quotes = lines(|_| "[a note]% [$3*\\7/+ $9<[1+]?][f]: 5f. [text],\n".into());
    let modules = lines(|n| match n % 5 {
        0 => format!("#create m{n}\n"),
        1 => "x run mrmrmr te te te\n".into(),
        2 => "#end\n".into(),
        3 => format!("#extend m{}\n", n - 3),
        _ => "mr mr mr te te te x A COMMENT HERE\n".into(),
    });
    let modules = format!("#!/usr/bin/env -S esorun --imdb\n{modules}");
    [
        ("sound.merry", codeboxes(), false),
        ("ragged.merry", codeboxes().replace("v#\n", "v #\n"), true),
        ("sound.mw", words, false),
        ("misspelt.mw", misspelt, true),
        ("sound.merth", modules.clone(), false),
        ("misspelt.merth", modules.replace("#extend m", "#extend n"), true),
        ("sound.mrth", quotes.clone(), false),
        ("stray.mrth", quotes.replace(". ", "&."), true),
    ]
}

/// A thousand boxes of ten lines, each of which winds through its rows and calls the next.
fn codeboxes() -> String {
    let count = LINES / 10;
    let key = |n: usize| char::from_u32(0x4E00 + (n % count) as u32).unwrap_or('?');
    let winding = |n: usize| {
        let east = format!(">{}v", "1:*3%.".repeat(6));
        let west = format!("v{}<", ".%3*:1".repeat(6));
        [east.clone(), west.clone(), east.clone(), west, format!(">{}@", key(n + 1))]
    };
    let boxes = (0..count).map(|n| codebox(&key(n).to_string(), &winding(n)) + "\n");
    format!("{{stdlib}}\n{}{}", boxes.collect::<String>(), codebox("", &winding(0)))
}

pub fn report(scratch: &Path) -> Result<()> {
    for (name, text, is_faulty) in files() {
        std::fs::write(scratch.join(name), &text)?;
        let mut editor = Editor::open(name, &text);
        let (mut diagnosed, mut coloured, mut checked) = (Vec::new(), Vec::new(), Vec::new());
        let mut findings = 0;
        for version in 1..=KEYSTROKES {
            let published = timed(&mut diagnosed, || editor.type_space(version));
            timed(&mut coloured, || editor.ask_for_colours());
            let mut check = Command::new(ESORUN);
            check
                .args(["check", "--format", "json", name])
                .current_dir(scratch)
                .stdout(Stdio::null());
            timed(&mut checked, || check.status())?;

            let published = serde_json::from_slice::<Value>(&published)?["params"].take();
            findings = published["diagnostics"].as_array().map_or(0, Vec::len);
            ensure!(published["version"] == version && (findings > 0) == is_faulty, "{name}");
        }
        let worst = diagnosed.iter().copied().fold(0.0, f64::max);
        let [diagnosed, coloured, checked] = [diagnosed, coloured, checked].map(median);
        println!(
            "editor: {name:15} {:4} KB {findings:5} findings  diagnostics in {diagnosed:5.1} ms \
             (worst {worst:5.1}), {:.2} of `check`; colours in {coloured:5.1} ms more",
            text.len() / 1000,
            diagnosed / checked,
        );
    }
    Ok(())
}

/// Adds the time of `work` to `milliseconds`.
fn timed<T>(milliseconds: &mut Vec<f64>, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    let result = work();
    milliseconds.push(started.elapsed().as_secs_f64() * 1000.0);
    result
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// A server with one document open.
struct Editor {
    connection: Connection,
    uri: String,
}

impl Editor {
    fn open(name: &str, text: &str) -> Self {
        let mut connection = Connection::start(Command::new(ESORUN).arg("lsp"));
        connection.send(Some(1), "initialize", json!({ "capabilities": {} }));
        connection.receive();
        let uri = format!("untitled:{name}");
        let item = json!({ "uri": uri, "languageId": "", "version": 0, "text": text });
        connection.send(None, "textDocument/didOpen", json!({ "textDocument": item }));
        connection.receive();
        Self { connection, uri }
    }

    /// At the end of a line in the middle. Returns the message with the diagnostics.
    fn type_space(&mut self, version: u32) -> Vec<u8> {
        let at = json!({ "line": LINES / 2, "character": 1000 });
        let params = json!({
            "textDocument": { "uri": self.uri, "version": version },
            "contentChanges": [{ "range": { "start": at, "end": at }, "text": " " }],
        });
        self.connection.send(None, "textDocument/didChange", params);
        self.connection.receive()
    }

    fn ask_for_colours(&mut self) {
        let params = json!({ "textDocument": { "uri": self.uri } });
        self.connection.send(Some(2), "textDocument/semanticTokens/full", params);
        self.connection.receive();
    }
}
