//! Diagnostics, their quick fixes, and the choice of language.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::*;

#[test]
fn a_misspelt_name_is_reported_and_its_quick_fix_mends_it() {
    for (name, text) in PROGRAMS {
        let mut client = modern_client();
        client.open(name, text);
        assert_eq!(client.diagnostics(), [] as [Value; 0], "{name}");

        let place = last(text, "total");
        client.edit(place.clone(), "totol");
        let [error] = &client.diagnostics()[..] else { panic!("not one error in {name}") };
        assert_eq!((&error["range"], &error["severity"]), (&place, &json!(1)));
        assert_eq!(error["code"], "unknown-name");
        assert_contains(&error["message"], "`total`");

        let mut actions = |line, only| {
            let context = json!({ "diagnostics": [], "only": only });
            client.ask("codeAction", json!({ "range": range(line, 0, 0), "context": context }))
        };
        assert_eq!(actions(4, json!(null)), json!([]));
        assert_eq!(actions(5, json!(["refactor"])), json!([]));
        let fixes = actions(5, json!(["quickfix"]));
        assert_eq!(each(&fixes, "title"), ["Replace `totol` with `total`"]);
        let edits = &fixes[0]["edit"]["changes"][&client.uri];
        assert_eq!(*edits, json!([{ "range": place, "newText": "total" }]));

        client.edit(place, "total");
        assert_eq!(client.diagnostics(), [] as [Value; 0], "{name}");
    }
}

#[test]
fn related_places_are_links_or_else_part_of_the_message() {
    for (name, text) in PROGRAMS {
        let text = text.replace("extra", "number");
        let [linked, plain] = [modern_client(), plain_client()].map(|mut client| {
            client.open(name, &text);
            client.diagnostics().remove(0)
        });
        let first = &linked["relatedInformation"][0]["location"]["range"];
        assert_eq!(*first, ranges_of(&text, "number")[0], "{name}");
        assert_eq!(plain.get("relatedInformation"), None);
        assert_contains(&plain["message"], "line 3: ");
    }
}

#[test]
fn target_code_has_diagnostics_and_hovers_but_no_formatting() {
    for (name, text, word) in [
        ("a.vypcode", "WRITEI 1\nWRITEI 2\n", "WRITEI"),
        ("a.parir", ".main\npush 1\nprint\nhalt\n", "print"),
        ("a.ippecode", "MOV a 1\nPRINT a\n", "PRINT"),
    ] {
        let mut client = modern_client();
        client.open(name, text);
        assert_eq!(client.diagnostics(), [] as [Value; 0], "{name}");
        assert!(client.ask("hover", at(text, word)).to_string().contains("rints"), "{name}");
        assert_eq!(client.ask("formatting", json!({})), Value::Null);

        client.edit(last(text, word), "nonsense");
        let line = &client.diagnostics()[0]["range"]["start"]["line"];
        assert_eq!(*line, last(text, word)["start"]["line"], "{name}");
    }
}

#[test]
fn a_vc_file_changes_its_language_as_it_is_typed() {
    let mut client = plain_client();
    for mark in ["", "\u{feff}"] {
        client.open("a.vc", &format!("{mark}WRITE 1\n"));
        let mut has_errors_with = |text: &str| {
            client.change(json!([{ "text": format!("{mark}{text}") }]));
            client.diagnostics().iter().any(|found| found["severity"] == 1)
        };
        assert!(has_errors_with("WRIT 1\n"));
        assert!(!has_errors_with("WRITEI 1\n"));
        assert!(!has_errors_with("int main() { return 0; }\n"));
    }
}

#[test]
fn the_language_comes_from_the_ending_the_id_or_the_text() {
    let [(_, vyp), _, (_, parl)] = PROGRAMS;
    let mut client = plain_client();
    for (name, id, text) in [("a.VYP", "parl", vyp), ("b", "parl", parl), ("c", "text", vyp)] {
        client.open_as(name, id, text);
        assert_eq!(client.diagnostics(), [] as [Value; 0], "{name}");
    }
    client.edit(last(vyp, "main"), "mai");
    assert_contains(&client.diagnostics()[0]["message"], "`main`");

    client.open_as("d", "text", parl);
    assert_eq!(client.diagnostics(), [] as [Value; 0]);
    client.open_as("e", "text", "Buy milk and eggs.\n");
    assert_contains(&client.diagnostics()[0]["message"], "cannot tell the language");
}

#[test]
fn options_choose_the_extensions() {
    for (option, is_valid) in [
        ("--stdio", true),
        ("--base", false),
        ("--extensions=MINUS", true),
        ("--extensions=FOR", false),
    ] {
        let mut client = Client::spawn(&[option]);
        client.initialize(json!({}));
        client.open("a.vyp", "void main(void) { print(-1); }");
        assert_eq!(client.diagnostics().is_empty(), is_valid, "{option}");
    }
}

#[test]
fn a_flood_is_cut_off_with_a_count() {
    let uses: String = (0..300).map(|number| format!("print(name{number});\n")).collect();
    let mut client = plain_client();
    client.open("a.vyp", &format!("void main(void) {{\n{uses}}}"));
    let found = client.diagnostics();
    assert_eq!(found.len(), 201);
    assert_eq!(found[200]["message"], "showing 200 of 300 errors and warnings");
}

#[test]
fn closing_a_document_clears_its_diagnostics_and_leaves_the_others() {
    let mut client = plain_client();
    for name in ["a.vyp", "b.vyp"] {
        client.open(name, UNKNOWN_NAME);
        assert_eq!(client.diagnostics().len(), 1);
    }
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": "file:///a.vyp" } }));
    let cleared = client.notification("textDocument/publishDiagnostics");
    assert_eq!(cleared, json!({ "uri": "file:///a.vyp", "diagnostics": [] }));
    assert_eq!(each(&client.ask("documentSymbol", json!({})), "name"), ["main"]);
}

#[test]
fn a_missing_brace_is_offered_where_its_error_is_shown() {
    let mut client = Client::with(json!({}));
    let text = "void main(void) {\n    while (1) {\n        print(1);\n        print(2);\n    print(3);\n}\n";
    client.open("a.vyp", text);
    let range = client.diagnostics()[0]["range"].clone();
    let fixes =
        client.ask("codeAction", json!({ "range": range, "context": { "diagnostics": [] } }));
    assert_eq!(each(&fixes, "title"), ["Insert `}`"]);
}
