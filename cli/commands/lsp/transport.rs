//! Messages on standard input and output.
//!
//! The messages are `lsp-server`'s, but its `Connection` is not used: that ends at the first malformed
//! message, allocates whatever length a header claims, and copies each answer into a tree first.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::mpsc::{Receiver, channel};

use anyhow::Result;
use lsp_server::{ErrorCode, Message, RequestId, ResponseError};
use serde_json::{Value, json};

use crate::system::console;
use crate::system::nonblocking::Blocking;

const LENGTH_HEADER: &str = "content-length:";
/// Bytes of a header line, and of a message.
const MAX_LINE: u64 = 1 << 20;
const MAX_BODY: u64 = 1 << 28;

/// Input that is no message, and the answer that it gets.
pub struct Malformed {
    /// Null if it has none that can be read.
    pub id: Value,
    pub error: Box<ResponseError>,
}

pub fn error(code: ErrorCode, message: impl Into<String>) -> ResponseError {
    ResponseError { code: code as i32, message: message.into(), data: None }
}

/// Reads on a thread of its own, so that an editor never waits to write. The channel ends with the input.
pub fn listen() -> Result<Receiver<Result<Message, Malformed>>> {
    let (sender, receiver) = channel();
    std::thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(Blocking(io::stdin()));
        while let Some(body) = read_body(&mut input) {
            if sender.send(body.and_then(|body| parse(&body))).is_err() {
                break;
            }
        }
    })?;
    Ok(receiver)
}

/// `result` is JSON.
pub fn answer(id: &RequestId, result: &str) -> Result<()> {
    send(&format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, json!(id)))
}

pub fn refuse(id: &Value, error: &ResponseError) -> Result<()> {
    send(&json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string())
}

pub fn notify<N: gen_lsp_types::Notification>(params: &N::Params) -> Result<()> {
    let (method, params) = (N::METHOD.as_str(), serde_json::to_string(params)?);
    send(&format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":{params}}}"#))
}

fn send(body: &str) -> Result<()> {
    console::write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
}

/// The next body, or `None` at the end of the input.
fn read_body(input: &mut impl BufRead) -> Option<Result<Vec<u8>, Malformed>> {
    let mut length = None;
    let mut has_started = false;
    loop {
        let mut line = Vec::new();
        input.take(MAX_LINE).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_started {
            break;
        }
        has_started |= !line.is_empty();
        // What is left of a faulty message may stand before the header, on the same line.
        if let Some((_, number)) = line.rsplit_once(LENGTH_HEADER) {
            length = number.trim().parse::<u64>().ok().filter(|&length| length <= MAX_BODY);
        }
    }
    let Some(length) = length else {
        return Some(Err(unreadable(format!("a message needs a Content-Length up to {MAX_BODY}"))));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    (body.len() as u64 == length).then_some(Ok(body))
}

fn parse(body: &[u8]) -> Result<Message, Malformed> {
    let text = String::from_utf8_lossy(body);
    let value: Value = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)))
        .map_err(|cause| unreadable(format!("the message is not JSON: {cause}")))?;
    let id = value.get("id").cloned();
    let is_object = value.is_object();
    match serde_json::from_value(value) {
        // A request whose id is of a wrong type would pass for a notification.
        Ok(Message::Notification(_)) if id.is_some() => {}
        Ok(message) if is_object => return Ok(message),
        _ => {}
    }
    let error = error(ErrorCode::InvalidRequest, "the message is no request or notification");
    Err(Malformed { id: id.unwrap_or_default(), error: error.into() })
}

fn unreadable(message: String) -> Malformed {
    Malformed { id: Value::Null, error: error(ErrorCode::ParseError, message).into() }
}

/// Replaces each escape of half a surrogate pair with U+FFFD. An editor sends one if its text holds
/// half of an emoji, and Rust strings cannot. Both are one UTF-16 unit, so columns stay right.
fn without_lone_surrogates(json: &str) -> String {
    let unit_at = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let escape_length = "\\u0000".len();
    let mut repaired = String::new();
    let mut rest = json;
    while let Some(start) = rest.find('\\') {
        repaired += &rest[..start];
        rest = &rest[start..];
        let next = || unit_at(&rest[escape_length..]);
        let kept = match unit_at(rest) {
            Some(0xD800..0xDC00) if matches!(next(), Some(0xDC00..0xE000)) => 2 * escape_length,
            Some(0xD800..0xE000) => {
                repaired.push(char::REPLACEMENT_CHARACTER);
                rest = &rest[escape_length..];
                continue;
            }
            _ => rest.ceil_char_boundary(2),
        };
        repaired += &rest[..kept];
        rest = &rest[kept..];
    }
    repaired + rest
}
