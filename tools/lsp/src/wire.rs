//! Messages as bytes: a header with the length, a blank line, and a body of JSON-RPC.
//!
//! The transport of `lsp-server` ends at the first malformed message, and cannot write the reply
//! to one, which has no id. So only its types are used.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Notification, Request, RequestId};
use quern_driver::MAX_SOURCE_BYTES;
use serde_json::{Value, json};

use super::refusal::Refusal;

/// Enough for the largest source file, even if JSON spells each byte as `\u0000`.
const MAX_BODY_BYTES: u64 = 7 * MAX_SOURCE_BYTES as u64;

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
    let header = read_header(input)?;
    let Some(length) = content_length(&header) else {
        let refusal = Refusal::new(ErrorCode::ParseError, "the header has no valid Content-Length");
        return Some(Incoming::Malformed(None, refusal));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    // A stray byte in a file's text should not cost the whole file.
    let body = String::from_utf8_lossy(&body);
    let parsed = serde_json::from_str(&body);
    Some(match parsed.or_else(|_| serde_json::from_str(&without_surrogates(&body))) {
        Ok(message) => classify(message),
        Err(error) => Incoming::Malformed(None, Refusal::new(ErrorCode::ParseError, error)),
    })
}

/// Half a surrogate pair is no character, but an editor may hold one. U+FFFD takes its column.
fn without_surrogates(json: &str) -> String {
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(start) = rest.find('\\') {
        let escape = &rest[start..];
        let (length, is_lone) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (escape.ceil_char_boundary(2), false),
        };
        mended.extend([&rest[..start], if is_lone { "\\ufffd" } else { &escape[..length] }]);
        rest = &escape[length..];
    }
    mended + rest
}

/// Reads up to the first blank line that follows some text.
fn read_header(input: &mut impl BufRead) -> Option<String> {
    let mut header = String::new();
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        if !line.trim_ascii().is_empty() {
            header += &String::from_utf8_lossy(&line);
        } else if !header.is_empty() {
            return Some(header);
        }
    }
}

/// After a bad header, its body runs into the next one. Searching from the end skips over that.
fn content_length(header: &str) -> Option<u64> {
    let header = header.to_ascii_lowercase();
    let (_, rest) = header.rsplit_once("content-length:")?;
    rest.lines().next()?.trim().parse().ok().filter(|&length| length <= MAX_BODY_BYTES)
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
    let mut stdout = io::stdout().lock();
    let message = format!("Content-Length: {}\r\n\r\n{body}", body.len());
    match stdout.write_all(message.as_bytes()).and_then(|()| stdout.flush()) {
        // An editor that has gone closes our input too, and that ends the server.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_half_a_pair_is_replaced() {
        let mended = super::without_surrogates(r"\ud83d\ude00 \ud83d \\ud83d \ude00\");
        assert_eq!(mended, r"\ud83d\ude00 \ufffd \\ud83d \ufffd\");
    }
}
