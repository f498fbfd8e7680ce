//! A made-up editor. In a text, `‸` marks the cursor; in an answer, `«»` mark a range.

use std::collections::HashMap;
use std::process::Command;

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

use super::connection::Connection;
use crate::folder::{ESORUN, Folder};

/// Every file is in this folder, so every test has a path that must be escaped.
const PROJECT: &str = "my café #1";

pub struct Editor {
    pub connection: Connection,
    pub capabilities: Value,
    /// The latest for each URI.
    pub published: HashMap<String, Value>,
    /// By URI.
    buffers: HashMap<String, String>,
    /// The document that was opened last, and the cursor in it.
    place: Value,
    pub folder: Folder,
}

impl Editor {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let capabilities = json!({ "textDocument": {
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "rename": { "prepareSupport": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
        } });
        Self::with(files, &["--stdio"], capabilities)
    }

    pub fn with(files: &[(&str, &str)], options: &[&str], capabilities: Value) -> Self {
        let folder = Folder::new(&[]);
        files.iter().for_each(|(name, text)| folder.write(&format!("{PROJECT}/{name}"), text));
        let mut command = Command::new(ESORUN);
        command.arg("lsp").args(options).current_dir(folder.path());
        let connection = Connection::start(command.env("XDG_CACHE_HOME", folder.join("cache")));
        let (published, buffers, place) = Default::default();
        let mut editor =
            Self { connection, capabilities: Value::Null, published, buffers, place, folder };
        let params = json!({ "rootUri": editor.uri(""), "capabilities": capabilities });
        editor.capabilities = editor.request("initialize", params).unwrap()["capabilities"].take();
        editor.connection.send(None, "initialized", json!({}));
        editor
    }

    /// An editor with this one document open.
    pub fn on(name: &str, marked: &str) -> Self {
        let mut editor = Self::new(&[]);
        editor.open(name, marked);
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            return name.into();
        }
        let path = self.folder.join(PROJECT).join(name).to_str().unwrap().replace('\\', "/");
        let escaped =
            path.split('/').map(|it| utf8_percent_encode(it, NON_ALPHANUMERIC).to_string());
        format!("file:///{}", escaped.collect::<Vec<_>>().join("/").trim_start_matches('/'))
    }

    pub fn save(&self, name: &str, bytes: impl AsRef<[u8]>) {
        self.folder.write(&format!("{PROJECT}/{name}"), bytes);
    }

    pub fn open(&mut self, name: &str, marked: &str) {
        self.open_as(&self.uri(name), "", marked);
    }

    pub fn open_as(&mut self, uri: &str, language: &str, marked: &str) {
        let text = marked.replace('‸', "");
        let item = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        self.connection.send(None, "textDocument/didOpen", json!({ "textDocument": item }));
        let before = &marked[..marked.find('‸').unwrap_or(0)];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": column });
        self.place = json!({ "textDocument": { "uri": uri }, "position": position });
        self.buffers.insert(uri.into(), text);
    }

    pub fn close(&mut self, name: &str) {
        let params = json!({ "textDocument": { "uri": self.uri(name) } });
        self.connection.send(None, "textDocument/didClose", params);
        self.buffers.remove(&self.uri(name));
    }

    /// Makes the edits, and tells the server of each as a change.
    pub fn edit(&mut self, uri: &str, edits: &Value) {
        let mut text = self.text(uri);
        let mut edits = edits.as_array().unwrap().clone();
        edits.sort_by_key(|edit| offset(&text, &edit["range"]["start"]));
        let mut changes = Vec::new();
        for edit in edits.iter().rev() {
            let [start, end] = ["start", "end"].map(|end| offset(&text, &edit["range"][end]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
            changes.push(json!({ "range": edit["range"], "text": edit["newText"] }));
        }
        let Some(buffer) = self.buffers.get_mut(uri) else {
            return std::fs::write(path(uri), text).unwrap();
        };
        *buffer = text;
        let params =
            json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": changes });
        self.connection.send(None, "textDocument/didChange", params);
    }

    pub fn apply(&mut self, workspace_edit: &Value) {
        for (uri, edits) in workspace_edit["changes"].as_object().unwrap() {
            self.edit(uri, edits);
        }
    }

    pub fn text(&self, uri: &str) -> String {
        let saved = || std::fs::read_to_string(path(uri)).unwrap();
        self.buffers.get(uri).cloned().unwrap_or_else(saved)
    }

    pub fn text_of(&self, name: &str) -> String {
        self.text(&self.uri(name))
    }

    /// The next message. Diagnostics are noted.
    pub fn receive(&mut self) -> Value {
        let message: Value = serde_json::from_slice(&self.connection.receive()).unwrap();
        assert_ne!(message["method"], "window/logMessage", "{message}");
        if message["method"] == "textDocument/publishDiagnostics" {
            let uri = message["params"]["uri"].as_str().unwrap();
            self.published.insert(uri.into(), message["params"]["diagnostics"].clone());
        }
        message
    }

    /// The result, or the message of the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.connection.send(Some(7), method, params);
        let mut answer =
            std::iter::repeat_with(|| self.receive()).find(|it| it["id"] == 7).unwrap();
        assert_ne!(answer["error"]["code"], -32603, "{method}: {answer}");
        match answer["error"]["message"].as_str() {
            Some(message) => Err(message.into()),
            None => Ok(answer["result"].take()),
        }
    }

    /// A request about the cursor, with any `more` parameters.
    pub fn ask(&mut self, feature: &str, more: Value) -> Result<Value, String> {
        let mut params = self.place.clone();
        params["range"] = json!({ "start": params["position"], "end": params["position"] });
        params.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
        self.request(&format!("textDocument/{feature}"), params)
    }

    /// Each as its severity, its line with the range marked, and its message.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        // What is due is sent before any answer.
        self.request("nothing", Value::Null).unwrap_err();
        let uri = self.uri(name);
        let show = |it: &Value| {
            let severity = ["", "error", "warning"][it["severity"].as_u64().unwrap() as usize];
            format!("{severity} {} {}", self.marked(&uri, &it["range"]), string(&it["message"]))
        };
        self.published[&uri].as_array().unwrap().iter().map(show).collect()
    }

    /// The lines that hold `range`.
    pub fn marked(&self, uri: &str, range: &Value) -> String {
        let text = self.text(uri);
        let [start, end] = ["start", "end"].map(|end| offset(&text, &range[end]));
        let before = text[..start].rsplit('\n').next().unwrap();
        let after = text[end..].split(['\r', '\n']).next().unwrap();
        format!("{before}«{}»{after}", &text[start..end])
    }

    /// The file's name, and the marked line.
    pub fn located(&self, location: &Value) -> String {
        let uri = string(&location["uri"]);
        let file = path(uri).rsplit('/').next().unwrap().to_owned();
        format!("{file} {}", self.marked(uri, &location["range"]))
    }
}

pub fn string(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub fn path(uri: &str) -> String {
    assert!(uri.is_ascii() && !uri.contains([' ', '#']), "{uri}");
    let path = uri.strip_prefix(if cfg!(windows) { "file:///" } else { "file://" }).unwrap();
    percent_decode_str(path).decode_utf8().unwrap().into()
}

/// Fails on a position that is outside its line, or inside a character.
fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units: Vec<_> = text[start..].split(['\r', '\n']).next().unwrap().encode_utf16().collect();
    start + String::from_utf16(&units[..column]).unwrap().len()
}
