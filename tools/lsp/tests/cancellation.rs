//! Work that later messages make pointless.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::*;

/// Has all that `send` sends waiting in the server before it looks at any of it.
fn while_server_is_busy<T>(client: &mut Client, send: impl FnOnce(&mut Client) -> T) -> T {
    let more_than_a_pipe_holds = "x".repeat(2 << 20);
    // The replies name the method. The client reads one ahead, and the server sticks on the other.
    let blockers = [(); 2].map(|()| client.start_request(&more_than_a_pipe_holds, json!({})));
    let sent = send(client);
    // Once this is written, all before it has been read.
    client.notify("$/padding", json!([more_than_a_pipe_holds]));
    for id in blockers {
        client.reply_to(id);
    }
    sent
}

fn client_with_an_error() -> Client {
    let mut client = plain_client();
    client.open("a.vyp", UNKNOWN_NAME);
    assert_eq!(client.diagnostics().len(), 1);
    client
}

#[test]
fn a_cancelled_request_is_refused_and_the_next_is_answered() {
    let mut client = client_with_an_error();
    let [cancelled, kept] = while_server_is_busy(&mut client, |client| {
        let ids = [(); 2].map(|()| client.start_asking("hover", at(UNKNOWN_NAME, "main")));
        client.notify("$/cancelRequest", json!({ "id": ids[0] }));
        client.notify("$/cancelRequest", json!({ "id": "never sent" }));
        ids
    });
    assert_eq!(client.reply_to(cancelled)["error"]["code"], -32800);
    assert_contains(&client.reply_to(kept)["result"]["contents"]["value"], "main");
}

#[test]
fn an_edit_refuses_no_earlier_request_and_only_the_newest_text_is_checked() {
    let mut client = client_with_an_error();
    let [stale, fresh] = while_server_is_busy(&mut client, |client| {
        client.edit(range(1, 10, 15), "other");
        let stale = client.start_asking("documentSymbol", json!({}));
        client.edit(range(1, 10, 15), "1");
        [stale, client.start_asking("documentSymbol", json!({}))]
    });
    assert_eq!(each(&client.reply_to(stale)["result"], "name"), ["main"]);
    assert_eq!(each(&client.reply_to(fresh)["result"], "name"), ["main"]);
    let published = client.notification("textDocument/publishDiagnostics");
    assert_eq!((&published["version"], &published["diagnostics"]), (&json!(2), &json!([])));
}

#[test]
fn hover_goes_ahead_of_diagnostics_and_other_requests_do_not() {
    let mut client = client_with_an_error();
    let hover = while_server_is_busy(&mut client, |client| {
        client.edit(range(1, 10, 15), "1");
        let hover = client.start_asking("hover", at(UNKNOWN_NAME, "main"));
        client.start_asking("documentSymbol", json!({}));
        hover
    });
    assert_eq!(client.receive()["id"], hover);
    assert_eq!(client.receive()["method"], "textDocument/publishDiagnostics");
}

/// The file is large, so that edits arrive while the compiler is at work.
#[test]
fn a_client_that_never_waits_gets_every_reply_and_the_newest_diagnostics() {
    let functions = (0..5000).map(|n| format!("int f{n}(int a) {{ return a * {n}; }}\n"));
    let mut client = plain_client();
    client.open("a.vyp", &format!("{UNKNOWN_NAME}{}", functions.collect::<String>()));
    for _ in 0..10 {
        let ids = ["semanticTokens/full", "documentSymbol"].map(|feature| {
            let id = client.start_asking(feature, json!({}));
            client.edit(range(1, 10, 10), "x");
            id
        });
        for reply in ids.map(|id| client.reply_to(id)) {
            assert!(reply["result"] != Value::Null, "{reply}");
        }
    }
    assert_eq!(each(&client.diagnostics().into(), "range"), [range(1, 10, 35)]);
}
