//! A client that talks to the real binary.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    server: Child,
    /// Reads only one message ahead, so a client that does not listen holds the server up.
    messages: Receiver<Value>,
    /// Those that came while a reply was awaited.
    notifications: VecDeque<Value>,
    last_id: i32,
    /// The document that was opened last, which edits and questions are about.
    pub uri: String,
    version: i32,
}

impl Client {
    /// A server that has not been initialized.
    pub fn spawn(options: &[&str]) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_quern"));
        command.arg("lsp").args(options).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::sync_channel(0);
        thread::spawn(move || {
            while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        let notifications = VecDeque::new();
        Client { server, messages, notifications, last_id: 0, uri: String::new(), version: 0 }
    }

    pub fn with(capabilities: Value) -> Client {
        let mut client = Client::spawn(&[]);
        client.initialize(capabilities);
        client
    }

    /// Gives the server's capabilities.
    pub fn initialize(&mut self, capabilities: Value) -> Value {
        let mut reply = self.request("initialize", json!({ "capabilities": capabilities }));
        self.notify("initialized", json!({}));
        reply["result"]["capabilities"].take()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, "plaintext", text);
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        (self.uri, self.version) = (format!("file:///{name}"), 0);
        let opened = json!({ "uri": self.uri, "languageId": language, "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": opened }));
    }

    pub fn edit(&mut self, range: Value, text: &str) {
        self.change(json!([{ "range": range, "text": text }]));
    }

    pub fn change(&mut self, changes: Value) {
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    /// Waits for those of the newest text.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        loop {
            let params = self.notification("textDocument/publishDiagnostics");
            if params["uri"] == self.uri && params["version"] == self.version {
                return params["diagnostics"].as_array().unwrap().clone();
            }
        }
    }

    /// The result of a request about the document, which must succeed.
    #[track_caller]
    pub fn ask(&mut self, feature: &str, params: Value) -> Value {
        let id = self.start_asking(feature, params);
        let mut reply = self.reply_to(id);
        assert!(reply.get("result").is_some(), "{feature}: {reply}");
        reply["result"].take()
    }

    pub fn start_asking(&mut self, feature: &str, mut params: Value) -> i32 {
        params["textDocument"] = json!({ "uri": self.uri });
        self.start_request(&format!("textDocument/{feature}"), params)
    }

    /// Gives the whole reply.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.start_request(method, params);
        self.reply_to(id)
    }

    pub fn start_request(&mut self, method: &str, params: Value) -> i32 {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
        id
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    /// The next reply, which must have this id.
    pub fn reply_to(&mut self, id: impl Into<Value>) -> Value {
        loop {
            let message = self.receive();
            if let Some(found) = message.get("id") {
                assert_eq!(*found, id.into(), "{message}");
                return message;
            }
            self.notifications.push_back(message);
        }
    }

    /// The parameters of the next notification, which must be of this method.
    pub fn notification(&mut self, method: &str) -> Value {
        let mut message = self.notifications.pop_front().unwrap_or_else(|| self.receive());
        assert_eq!(message["method"], method, "{message}");
        message["params"].take()
    }

    pub fn close_input(&mut self) {
        self.server.stdin = None;
    }

    /// Waits for the server to end, without another word.
    pub fn exit_status(&mut self) -> i32 {
        assert_eq!(self.messages.recv_timeout(PATIENCE), Err(mpsc::RecvTimeoutError::Disconnected));
        self.server.wait().unwrap().code().unwrap()
    }

    /// The next message of any kind.
    pub fn receive(&self) -> Value {
        self.messages.recv_timeout(PATIENCE).expect("a message from the server")
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let length = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
    let mut body = vec![0; length];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

pub fn position(line: usize, character: usize) -> Value {
    json!({ "line": line, "character": character })
}

pub fn range(line: usize, start: usize, end: usize) -> Value {
    json!({ "start": position(line, start), "end": position(line, end) })
}
