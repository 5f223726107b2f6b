//! Encodings, line endings, and positions that name no place.

use serde_json::{Value, json};

use crate::client::{Client, position, range};
use crate::*;

#[test]
fn columns_are_in_the_negotiated_encoding() {
    // Before the program: 5 characters of ASCII, `ž`, `😀` and perhaps a byte-order mark.
    for (offered, chosen, mark, start) in [
        (json!(null), "utf-16", "", 8),
        (json!(["utf-32", "utf-16"]), "utf-16", "\u{feff}", 9),
        (json!(["utf-16", "utf-8"]), "utf-8", "", 11),
        (json!(["utf-8"]), "utf-8", "\u{feff}", 14),
    ] {
        let mut client = Client::spawn(&[]);
        let offer = client.initialize(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(offer["positionEncoding"], chosen);
        client.open("a.vyp", &format!("{mark}/*ž😀*/ void main(void) {{ int a; a = b; }}"));
        let name_at = |column: usize| range(0, start + column, start + column + 1);
        assert_eq!(each(&client.diagnostics().into(), "range"), [name_at(29)]);

        client.edit(name_at(29), "a");
        assert_eq!(client.diagnostics(), [] as [Value; 0]);
        let definition = client.ask("definition", json!({ "position": name_at(29)["start"] }));
        assert_eq!(definition["range"], name_at(22));

        let data = &client.ask("semanticTokens/full", json!({}))["data"];
        let comment_end = data[1].as_u64().unwrap() + data[2].as_u64().unwrap();
        assert_eq!(comment_end, start as u64 - 1);
    }
}

#[test]
fn a_byte_order_mark_is_no_error_in_any_source_language() {
    let mut client = plain_client();
    for (name, text) in PROGRAMS {
        client.open(name, &format!("\u{feff}{text}"));
        assert_eq!(client.diagnostics(), [] as [Value; 0], "{name}");
    }
}

#[test]
fn lines_end_in_three_ways() {
    let mut client = plain_client();
    for ending in ["\n", "\r\n", "\r"] {
        client.open("a.vyp", &UNKNOWN_NAME.replace('\n', ending));
        assert_eq!(client.diagnostics()[0]["range"], range(1, 10, 15));
        client.edit(range(1, 0, 0), &ending.repeat(2));
        assert_eq!(client.diagnostics()[0]["range"], range(3, 10, 15));
        client.edit(json!({ "start": position(0, 17), "end": position(3, 4) }), "");
        assert_eq!(client.diagnostics()[0]["range"], range(0, 23, 28));
    }
}

#[test]
fn each_change_of_a_message_applies_to_the_result_of_the_one_before() {
    let mut client = plain_client();
    client.open("a.vyp", "");
    client.change(json!([
        { "text": UNKNOWN_NAME },
        { "range": range(1, 0, 0), "text": "int sum;\n" },
        { "range": range(2, 10, 15), "text": "sum + x" },
    ]));
    assert_eq!(each(&client.diagnostics().into(), "range"), [range(2, 16, 17)]);
}

#[test]
fn a_position_past_an_end_means_that_end() {
    let mut client = plain_client();
    client.open("a.vyp", "void main(void) {\r\n    print(total);\r\n");
    client.edit(range(0, 999, 999), " int total; print(x);");
    client.edit(range(999, 5, 5), "print(y); }");
    assert_eq!(each(&client.diagnostics().into(), "range"), [range(0, 35, 36), range(2, 6, 7)]);
    assert_eq!(client.ask("hover", json!({ "position": position(999, 999) })), Value::Null);
}

#[test]
fn a_position_inside_a_surrogate_pair_means_its_start() {
    let mut client = plain_client();
    client.open("a.vyp", "/*😀*/ void main(void) {}");
    client.edit(range(0, 3, 3), "*/ void f(void) { print(x); } /*");
    assert_eq!(each(&client.diagnostics().into(), "range"), [range(0, 26, 27)]);
}

#[test]
fn a_position_may_be_wider_than_32_bits() {
    let mut client = plain_client();
    client.open("a.vyp", "void main(void) {");
    let end = json!({ "line": 0, "character": (1_u64 << 53) - 1 });
    client.edit(json!({ "start": end, "end": end }), " print(x); }");
    assert_eq!(each(&client.diagnostics().into(), "range"), [range(0, 24, 25)]);
}

#[test]
fn a_change_with_a_malformed_range_does_not_replace_the_text() {
    let mut client = plain_client();
    client.open("a.vyp", "void main(void) {}");
    client.diagnostics();
    client.edit(json!({ "start": position(0, 0) }), "x");
    assert_contains(&client.notification("window/logMessage")["message"], "didChange");
    assert_eq!(each(&client.ask("documentSymbol", json!({})), "name"), ["main"]);
}
