//! Messages as text: JSON-RPC, in the frames of [`framing`].
//!
//! The transport of `lsp-server` ends at the first malformed message, and cannot write the reply
//! to one, which has no id. So only its types are used.

use std::io::{self, BufRead};

use lsp_server::{ErrorCode, Notification, Request, RequestId};
use quern_driver::framing;
use serde_json::{Value, json};

use crate::refusal::Refusal;

/// A message from the client.
pub enum Incoming {
    Request(Request),
    Notification(Notification),
    /// The server sends no requests, so it ignores any response.
    Response,
    /// With its id, if that much can be read.
    Malformed(Option<RequestId>, Refusal),
}

/// Waits for the next message. Gives `None` at the end of the input.
pub fn receive(input: &mut impl BufRead) -> Option<Incoming> {
    Some(match framing::read(input, |body| serde_json::from_str(body))? {
        Ok(message) => classify(message),
        Err(why) => Incoming::Malformed(None, Refusal::new(ErrorCode::ParseError, why)),
    })
}

fn classify(message: Value) -> Incoming {
    if !message.is_object() {
        let refusal = Refusal::new(ErrorCode::InvalidRequest, "a message must be an object");
        return Incoming::Malformed(None, refusal);
    }
    let has = |key| message.get(key).is_some();
    if !has("method") && (has("result") || has("error")) {
        return Incoming::Response;
    }
    let id = serde_json::from_value(message["id"].clone()).ok();
    let parsed = if has("id") {
        serde_json::from_value(message).map(Incoming::Request)
    } else {
        serde_json::from_value(message).map(Incoming::Notification)
    };
    parsed.unwrap_or_else(|error| {
        Incoming::Malformed(id, Refusal::new(ErrorCode::InvalidRequest, error))
    })
}

/// A result comes as JSON text, because a tree of a large file's tokens would be slow to build.
pub fn reply(id: Option<RequestId>, answer: Result<String, Refusal>) -> io::Result<()> {
    send(&match answer {
        Ok(result) => format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, json!(id)),
        Err(Refusal { code, message }) => {
            let error = json!({ "code": code as i32, "message": message });
            json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string()
        }
    })
}

pub fn notify<N: gen_lsp_types::Notification>(params: N::Params) -> io::Result<()> {
    let (method, params) = (N::METHOD.as_str(), serde_json::to_string(&params)?);
    send(&format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":{params}}}"#))
}

fn send(body: &str) -> io::Result<()> {
    framing::write(&mut io::stdout().lock(), body)
}
