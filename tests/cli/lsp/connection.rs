//! A running server, and the messages to and from it. The benchmarks use this too.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

pub struct Connection {
    pub server: Child,
    bodies: Receiver<Vec<u8>>,
}

pub fn framed(body: impl AsRef<[u8]>) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.as_ref().len()).as_bytes(), body.as_ref()].concat()
}

/// The next body, or `None` at the end of the stream.
pub fn read_body(stream: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        if stream.read_line(&mut header).unwrap() == 0 {
            assert_eq!(header, "");
            return None;
        }
    }
    let length = header.trim_end().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    let mut body = Vec::new();
    stream.take(length).read_to_end(&mut body).unwrap();
    Some(body)
}

impl Connection {
    pub fn start(command: &mut Command) -> Self {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, bodies) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_body(&mut output)).try_for_each(|body| sender.send(body))
        });
        Self { server, bodies }
    }

    /// A notification if there is no `id`.
    pub fn send(&mut self, id: Option<u32>, method: &str, params: Value) {
        let mut message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        if let Some(id) = id {
            message["id"] = id.into();
        }
        self.server.stdin.as_ref().unwrap().write_all(&framed(message.to_string())).unwrap();
    }

    /// Only a test that has already failed waits for a minute.
    pub fn receive(&mut self) -> Vec<u8> {
        self.bodies.recv_timeout(Duration::from_secs(60)).expect("the server says nothing more")
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
