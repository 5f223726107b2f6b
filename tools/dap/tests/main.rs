//! `quern dap` under bad messages. The client in `../client` tests the features.

use std::fs;
use std::io::{BufRead, Seek, Write};
use std::process::Command;

use quern_driver::framing;
use serde_json::{Value, json};

/// Gives all that the adapter sends for this input, at whose end it must exit quietly.
fn exchange(input: &str) -> Vec<Value> {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_bytes()).and_then(|()| file.rewind()).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_quern")).arg("dap").stdin(file).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    messages(&output.stdout[..])
}

fn messages(mut bytes: impl BufRead) -> Vec<Value> {
    let next = || framing::read(&mut bytes, |body| serde_json::from_str::<Value>(body));
    let messages: Vec<Value> = std::iter::from_fn(next).map(Result::unwrap).collect();
    assert!(messages.iter().zip(1..).all(|(message, seq)| message["seq"] == seq));
    messages
}

fn framed(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn request(seq: usize, command: &str, arguments: &Value) -> String {
    let message =
        json!({ "seq": seq, "type": "request", "command": command, "arguments": arguments });
    framed(&message.to_string())
}

/// Each request comes with some words of its refusal, or with none if it must succeed.
fn check(script: &[(&str, Value, &str)]) {
    let requests = script.iter().enumerate().map(|(seq, it)| request(seq, it.0, &it.1));
    let mut responses = exchange(&requests.collect::<String>());
    responses.retain(|message| message["type"] == "response");
    assert_eq!(responses.len(), script.len());
    for (seq, (response, (command, _, words))) in responses.iter().zip(script).enumerate() {
        assert_eq!(
            (&response["request_seq"], &response["command"]),
            (&json!(seq), &json!(command))
        );
        assert_eq!(response["success"], words.is_empty(), "{response}");
        assert!(response["message"].as_str().unwrap_or_default().contains(words), "{response}");
    }
}

#[test]
fn a_malformed_message_is_refused_and_the_next_is_read() {
    let cases = [
        (framed("{ž"), 0, "line 1"),
        (framed(""), 0, "EOF"),
        (framed(r#"[1, "threads"]"#), 0, "expected an object"),
        (framed(&"[".repeat(100_000)), 0, "recursion limit"),
        (framed(r#"{"seq":7,"type":"request"}"#), 7, "missing field `command`"),
        (framed(r#"{"seq":"7","type":"request","command":"threads"}"#), 0, "seq: invalid type"),
        ("Content-Length: many\r\n\r\n{}".to_owned(), 0, "Content-Length"),
        ("Content-Length: 99999999999\r\n\r\n".to_owned(), 0, "Content-Length"),
        ("hello\n\n".to_owned(), 0, "Content-Length"),
    ];
    for (bad, seq, words) in cases {
        let messages = exchange(&(bad + &request(8, "initialize", &Value::Null)));
        let [refusal, next] = &messages[..] else { panic!("{messages:?}") };
        assert_eq!((&refusal["success"], &refusal["request_seq"]), (&json!(false), &json!(seq)));
        assert!(refusal["message"].as_str().unwrap().contains(words), "{refusal}");
        assert_eq!(next["body"]["supportsStepBack"], true);
    }
}

#[test]
fn nothing_answers_a_response_half_a_message_or_what_follows_disconnect() {
    assert!(exchange(&framed(r#"{"seq":1,"type":"response","command":"x"}"#)).is_empty());
    assert!(exchange("Content-Length: 50\r\n\r\n{").is_empty());
    let late = request(1, "disconnect", &Value::Null) + &request(2, "initialize", &Value::Null);
    assert_eq!(exchange(&late).len(), 1);
}

#[test]
fn requests_out_of_order_are_refused() {
    check(&[
        ("threads", Value::Null, "`initialize` must come first"),
        ("initialize", json!({ "pathFormat": "uri" }), "`pathFormat`"),
        ("initialize", json!({}), ""),
        ("initialize", json!({}), "only once"),
        ("fly", json!({}), "`fly`"),
        ("attach", json!({}), "use `launch`"),
        ("next", json!({ "threadId": 1 }), "no program"),
        ("evaluate", json!({ "expression": "1" }), "no program"),
        ("restart", json!({}), "no program"),
        ("threads", Value::Null, ""),
    ]);
}

#[test]
fn wrong_arguments_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let [program, prose] = ["a.ippecode", "a.txt"].map(|name| folder.path().join(name));
    fs::write(&program, "MOV a 1\nMOV a 2\nMOV a 3\n").unwrap();
    fs::write(&prose, "Hello").unwrap();
    let with = |key: &str, value: Value| json!({ "program": program, key: value });
    let thread = json!({ "threadId": 1 });
    check(&[
        ("initialize", json!({}), ""),
        ("launch", Value::Null, "missing field `program`"),
        ("launch", json!([program]), "expected an object"),
        ("launch", json!({ "program": folder.path() }), "cannot read"),
        ("launch", json!({ "program": prose }), "give it as `lang`"),
        ("launch", with("input", json!(folder.path().join("absent"))), "absent"),
        ("launch", with("seed", json!(-1)), "seed: invalid value"),
        ("launch", with("lang", json!("cobol")), "not `cobol`"),
        ("launch", with("extensions", json!(["GOTO"])), "no extension `GOTO`"),
        ("launch", with("display", json!("0x5")), "from 1 to 4096"),
        ("launch", with("stopOnEntry", json!(true)), ""),
        ("launch", with("stopOnEntry", json!(true)), "already"),
        ("next", thread.clone(), "`configurationDone`"),
        ("configurationDone", Value::Null, ""),
        ("next", json!({}), "missing field `threadId`"),
        ("next", json!({ "threadId": 2 }), "no thread 2"),
        ("setBreakpoints", json!({ "source": {} }), "missing field `path`"),
        ("setExceptionBreakpoints", json!({ "filters": ["all"] }), "no filter `all`"),
        ("exceptionInfo", thread.clone(), "not stopped at a run-time error"),
        ("stackTrace", json!({ "threadId": 1, "startFrame": u64::MAX, "levels": u64::MAX }), ""),
        ("scopes", json!({ "frameId": 0 }), "no frame 0"),
        ("variables", json!({ "variablesReference": u64::MAX }), "no reference"),
        ("terminate", Value::Null, ""),
        ("next", thread, "has ended"),
    ]);
}
