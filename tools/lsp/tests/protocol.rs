//! The life cycle, and messages that break the rules.

use serde_json::{Value, json};

use crate::client::{Client, position, range};
use crate::*;

fn error_code(reply: Value) -> Value {
    assert_eq!(reply.get("result"), None);
    reply["error"]["code"].clone()
}

fn assert_still_serves(client: &mut Client) {
    client.open("later.vyp", UNKNOWN_NAME);
    assert_eq!(client.diagnostics().len(), 1);
}

#[test]
fn requests_are_served_between_initialize_and_shutdown() {
    let mut client = Client::spawn(&["--stdio", "--clientProcessId=1"]);
    client.open("early.vyp", UNKNOWN_NAME);
    assert_eq!(error_code(client.request("shutdown", Value::Null)), -32002);
    assert_eq!(client.initialize(json!({}))["textDocumentSync"]["change"], 2);
    assert_eq!(error_code(client.request("initialize", json!({}))), -32600);
    let id = client.start_asking("documentSymbol", json!({}));
    assert_contains(&client.reply_to(id)["error"]["message"], "early.vyp is not open");

    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(error_code(client.request("textDocument/hover", json!({}))), -32600);
    client.open("late.vyp", UNKNOWN_NAME);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), 0);
}

#[test]
fn an_end_without_shutdown_is_status_1() {
    let mut client = plain_client();
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), 1);

    for cut_off in ["", "Content-Len", "Content-Length: 100\r\n\r\n{"] {
        let mut client = plain_client();
        client.send_bytes(cut_off.as_bytes());
        client.close_input();
        assert_eq!(client.exit_status(), 1);
    }
}

#[test]
fn the_offer_fits_the_client() {
    let modern = Client::spawn(&[]).initialize(modern_capabilities());
    assert_eq!(modern["renameProvider"], json!({ "prepareProvider": true }));
    assert_eq!(modern["codeActionProvider"], json!({ "codeActionKinds": ["quickfix"] }));

    let confused = Client::spawn(&[]).initialize(json!({ "textDocument": [], "general": 7 }));
    assert_eq!(confused["renameProvider"], true);
    assert_eq!(confused["codeActionProvider"], false);
}

#[test]
fn a_bad_request_gets_an_error() {
    let mut client = plain_client();
    client.open("a.vyp", UNKNOWN_NAME);
    let (open, closed) = (json!({ "uri": client.uri }), json!({ "uri": "file:///b.vyp" }));
    assert_eq!(error_code(client.request("textDocument/dance", json!({}))), -32601);
    for params in [
        json!(null),
        json!([1, 2]),
        json!({ "textDocument": open }),
        json!({ "textDocument": open, "position": { "line": -1, "character": "a" } }),
        json!({ "textDocument": closed, "position": position(0, 0) }),
    ] {
        assert_eq!(error_code(client.request("textDocument/hover", params)), -32602);
    }
    assert_still_serves(&mut client);
}

#[test]
fn a_bad_body_gets_an_error() {
    let mut client = plain_client();
    for (body, id, code) in [
        ("{ not JSON", json!(null), -32700),
        ("", json!(null), -32700),
        (&"[".repeat(100_000), json!(null), -32700),
        ("[]", json!(null), -32600),
        (r#"["exit", {}]"#, json!(null), -32600),
        (r#"{"id": "a"}"#, json!("a"), -32600),
        (r#"{"id": 7, "method": 7}"#, json!(7), -32600),
        (r#"{"id": {}, "method": "shutdown"}"#, json!(null), -32600),
    ] {
        client.send(body);
        assert_eq!(error_code(client.reply_to(id)), code);
    }
    assert_still_serves(&mut client);
}

#[test]
fn a_bad_header_gets_an_error() {
    let mut client = plain_client();
    for bytes in [
        &b"nonsense\r\n\r\n"[..],
        b"\xFF\xFE\r\n\r\n",
        b"Content-Type: text\r\n\r\n{}",
        b"Content-Length: many\r\n\r\n{}",
        b"Content-Length: 999999999999999\r\n\r\n{}",
        b"Content-Length: 3\r\n\r\n{\"id\": 1}",
    ] {
        client.send_bytes(bytes);
        assert_eq!(error_code(client.reply_to(Value::Null)), -32700);
        assert_still_serves(&mut client);
    }
}

#[test]
fn a_header_may_have_other_fields_and_any_letter_case() {
    let mut client = plain_client();
    let body = r#"{"id": "s", "method": "shutdown"}"#;
    let header = format!("content-length:{}\r\nContent-Type: a/b; charset=utf-8", body.len());
    client.send_bytes(format!("\r\n{header}\r\n\r\n{body}").as_bytes());
    assert_eq!(client.reply_to("s").get("result"), Some(&Value::Null));
}

#[test]
fn a_bad_notification_is_logged_and_an_unknown_one_ignored() {
    let mut client = plain_client();
    client.notify("workspace/somethingNew", json!({}));
    client.send(r#"{"id": 1, "result": null}"#);
    client.notify("textDocument/didOpen", json!({ "textDocument": {} }));
    assert_contains(&client.notification("window/logMessage")["message"], "didOpen");
    client.edit(range(0, 0, 0), "x");
    assert_contains(&client.notification("window/logMessage")["message"], "is not open");
    assert_still_serves(&mut client);
}

#[test]
fn a_text_that_is_too_large_is_followed_until_it_fits() {
    let mut client = plain_client();
    client.open("a.vyp", &format!("{UNKNOWN_NAME}{}", " ".repeat(quern::MAX_SOURCE_BYTES)));
    assert_contains(&client.diagnostics()[0]["message"], "at most 64 MiB");
    client.edit(json!({ "start": position(3, 0), "end": position(4, 0) }), "");
    assert_eq!(client.diagnostics()[0]["range"], range(1, 10, 15));
}
