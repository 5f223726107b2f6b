//! Each request about a document, in each source language.

use serde_json::{Value, json};

use crate::client::{Client, position, range};
use crate::*;

const CLASSES: &str = "class Shape : Object {
    int sides;
    int area(void) { return 0; }
}
class Square : Shape {
    int area(void) { return this.sides; }
}
void main(void) {
    Shape figure = new Square;
    print(figure.area());
}
";

fn in_each_language(mut client: Client, test: impl Fn(&mut Client, &str)) {
    for (name, text) in PROGRAMS {
        println!("in {name}");
        client.open(name, text);
        test(&mut client, text);
    }
}

fn with_classes(mut client: Client) -> Client {
    client.open("classes.vyp", CLASSES);
    client
}

/// How the language writes a parameter of type `int`.
fn parameter(text: &str, name: &str) -> String {
    if text.contains("fun ") { format!("{name}:int") } else { format!("int {name}") }
}

#[test]
fn hover_shows_a_signature_in_the_format_that_the_client_prefers() {
    in_each_language(modern_client(), |client, text| {
        let hover = client.ask("hover", at(text, "twice"));
        assert_eq!(hover["range"], last(text, "twice"));
        assert_eq!(hover["contents"]["kind"], "markdown");
        assert_contains(&hover["contents"]["value"], "```\n");
        assert_contains(&hover["contents"]["value"], &parameter(text, "number"));
        assert_eq!(client.ask("hover", at(text, "One")), Value::Null);
    });
    in_each_language(plain_client(), |client, text| {
        let contents = json!({ "kind": "plaintext", "value": parameter(text, "number") });
        assert_eq!(client.ask("hover", at(text, "number"))["contents"], contents);
    });
}

#[test]
fn hover_on_a_class_shows_its_fields_and_methods() {
    let hover = with_classes(modern_client()).ask("hover", at(CLASSES, "Square"));
    for member in ["sides", "area", "toString"] {
        assert_contains(&hover["contents"]["value"], member);
    }
}

#[test]
fn definitions_and_references_are_found() {
    in_each_language(modern_client(), |client, text| {
        for word in ["twice", "number", "total"] {
            let (mut params, places) = (at(text, word), ranges_of(text, word));
            let definition = json!({ "uri": client.uri, "range": places[0] });
            assert_eq!(client.ask("definition", params.clone()), definition);
            assert_eq!(each(&client.ask("documentHighlight", params.clone()), "range"), places);
            for (with_definition, expected) in [(true, &places[..]), (false, &places[1..])] {
                params["context"] = json!({ "includeDeclaration": with_definition });
                assert_eq!(each(&client.ask("references", params.clone()), "range"), expected);
            }
        }
        assert_eq!(client.ask("definition", at(text, "return")), Value::Null);
    });
}

fn renaming(text: &str, word: &str, new_name: &str) -> Value {
    json!({ "position": last(text, word)["start"], "newName": new_name })
}

#[test]
fn rename_replaces_every_use_and_refuses_a_clash() {
    in_each_language(modern_client(), |client, text| {
        let prepared = json!({ "range": last(text, "twice"), "placeholder": "twice" });
        assert_eq!(client.ask("prepareRename", at(text, "twice")), prepared);
        assert_eq!(client.ask("prepareRename", at(text, "return")), Value::Null);

        let renamed = client.ask("rename", renaming(text, "twice", "doubled"));
        let edits = &renamed["changes"][&client.uri];
        assert_eq!(each(edits, "range"), ranges_of(text, "twice"));
        assert_eq!(each(edits, "newText"), ["doubled", "doubled"]);

        for bad_name in ["extra", "while", "1st"] {
            let id = client.start_asking("rename", renaming(text, "number", bad_name));
            let error = &client.reply_to(id)["error"];
            assert_eq!(error["code"], -32803);
            assert_contains(&error["message"], bad_name);
        }
    });
}

#[test]
fn rename_follows_overrides() {
    let mut client = with_classes(modern_client());
    let renamed = client.ask("rename", renaming(CLASSES, "area", "size"));
    assert_eq!(each(&renamed["changes"][&client.uri], "range"), ranges_of(CLASSES, "area"));
}

#[test]
fn completion_works_in_a_half_typed_line() {
    in_each_language(modern_client(), |client, text| {
        client.edit(last(text, "total, 3)"), "tot");
        let list = client.ask("completion", after(text, "(tot"));
        assert_eq!(each(&list["items"], "label"), ["total"]);
        assert_eq!((&list["items"][0]["kind"], &list["isIncomplete"]), (&json!(6), &json!(false)));
    });
}

#[test]
fn completion_after_a_dot_lists_members() {
    let mut client = with_classes(modern_client());
    client.edit(last(CLASSES, "area());"), "");
    let mut labels = each(&client.ask("completion", after(CLASSES, "figure."))["items"], "label");
    labels.sort_by_key(Value::to_string);
    assert_eq!(labels, ["area", "getClass", "sides", "toString"]);
}

#[test]
fn a_long_list_of_completions_says_that_it_is_incomplete() {
    let functions: String = (0..150).map(|n| format!("void step{n}(void) {{}}\n")).collect();
    let text = functions + "void main(void) { ste }";
    let mut client = modern_client();
    client.open("a.vyp", &text);
    let list = client.ask("completion", after(&text, "ste"));
    assert_eq!(list["isIncomplete"], true);
    let ranks = each(&list["items"], "sortText");
    assert_eq!(ranks.len(), 100);
    assert!(ranks.is_sorted_by_key(Value::to_string));
}

#[test]
fn signature_help_marks_the_parameter_by_offsets_or_by_text() {
    in_each_language(modern_client(), |client, text| {
        client.edit(last(text, "3)"), "");
        let help = client.ask("signatureHelp", after(text, "total, "));
        assert_eq!((&help["activeSignature"], &help["activeParameter"]), (&json!(0), &json!(1)));
        let signature = &help["signatures"][0];
        let extra = parameter(text, "extra");
        let start = signature["label"].as_str().unwrap().find(&extra).unwrap();
        assert_eq!(signature["parameters"][1]["label"], json!([start, start + extra.len()]));
        assert_eq!(client.ask("signatureHelp", at(text, "* 2")), Value::Null);
    });
    in_each_language(plain_client(), |client, text| {
        let help = client.ask("signatureHelp", at(text, "total"));
        let labels = each(&help["signatures"][0]["parameters"], "label");
        assert_eq!(labels, [parameter(text, "number"), parameter(text, "extra")]);
    });
}

#[test]
fn document_symbols_list_functions() {
    in_each_language(modern_client(), |client, text| {
        let first = &client.ask("documentSymbol", json!({}))[0];
        assert_eq!((&first["name"], &first["kind"]), (&json!("twice"), &json!(12)));
        assert_eq!(first["selectionRange"], ranges_of(text, "twice")[0]);
        assert_eq!(first["range"], last(text, text.lines().nth(2).unwrap()));
    });
}

#[test]
fn members_are_nested_or_else_name_their_class() {
    let nested = with_classes(modern_client()).ask("documentSymbol", json!({}));
    assert_eq!(each(&nested, "name"), ["Shape", "Square", "main"]);
    assert_eq!(each(&nested[0]["children"], "name"), ["sides", "area"]);

    let flat = with_classes(plain_client()).ask("documentSymbol", json!({}));
    assert_eq!(each(&flat, "name"), ["Shape", "sides", "area", "Square", "area", "main"]);
    assert_eq!(each(&flat, "kind"), [5, 8, 6, 5, 6, 12]);
    assert_eq!(flat[4]["containerName"], "Square");
    assert_eq!(flat[4]["location"]["range"]["start"]["line"], 5);
}

/// Each token as its text, its type and any modifier.
fn tokens(capabilities: Value, (name, text): (&str, &str), range: Option<Value>) -> Vec<String> {
    let mut client = Client::spawn(&[]);
    let legend = &client.initialize(capabilities)["semanticTokensProvider"]["legend"];
    client.open(name, text);
    let mut result = match range {
        Some(range) => client.ask("semanticTokens/range", json!({ "range": range })),
        None => client.ask("semanticTokens/full", json!({})),
    };
    let data: Vec<usize> = serde_json::from_value(result["data"].take()).unwrap();
    let (mut line, mut column) = (0, 0);
    let decode = |&[lines, columns, length, kind, modifiers]: &[usize; 5]| {
        (line, column) = (line + lines, if lines == 0 { column + columns } else { columns });
        let rest: String = text.split_inclusive('\n').skip(line).collect();
        let kind = legend["tokenTypes"][kind].as_str().unwrap();
        format!("{} {kind}{}", &rest[column..][..length], ["", " declaration"][modifiers])
    };
    data.as_chunks().0.iter().map(decode).collect()
}

#[test]
fn semantic_tokens_cover_a_file_or_a_range() {
    for program in PROGRAMS {
        let all = tokens(modern_capabilities(), program, None);
        for token in [
            "/* One\n   two */ comment",
            "int type",
            "twice function declaration",
            "number parameter",
            "return keyword",
            "total variable declaration",
        ] {
            assert!(all.contains(&token.to_owned()), "no {token} in {all:?}");
        }
        let call = tokens(json!({}), program, Some(last(program.1, "twice(total, 3)")));
        assert_eq!(call, ["twice function", "total variable", "3 number"]);
    }
}

#[test]
fn a_token_is_split_at_lines_unless_the_client_can_take_it_whole() {
    let program = ("a.vyp", "/* One\r\n\r\n two */ void main(void) {}");
    let expected = ["/* One comment", " two */ comment", "void type"];
    assert_eq!(tokens(json!({}), program, None)[..3], expected);
}

#[test]
fn formatting_changes_only_the_blanks_that_differ() {
    let mut client = plain_client();
    client.open("a.parl", "/* 😀 */\n__print 1+ 2;\n");
    let options = json!({ "options": { "tabSize": 2, "insertSpaces": false } });
    let edits = client.ask("formatting", options.clone());
    assert_eq!(edits, json!([{ "range": range(1, 9, 9), "newText": " " }]));
    client.edit(range(1, 12, 13), "");
    assert_eq!(client.ask("formatting", options), json!(null));
}

#[test]
fn target_code_has_hovers_definitions_references_and_symbols() {
    let mut client = plain_client();
    // An editor may keep more in the address, which says nothing about the language.
    client.open("a.vypcode?from=a.vyp", "ALIAS FP $7\nLABEL again\nADDI $FP, $SP, 1\nJUMP again");
    let at = |line, column| json!({ "position": position(line, column), "context": { "includeDeclaration": true } });
    let hover = client.ask("hover", at(2, 1));
    assert_eq!(hover["contents"]["value"], "ADDI result, a, b\nGives the integer a + b.");
    assert_eq!(client.ask("definition", at(2, 6))["range"], range(0, 6, 8));
    assert_eq!(client.ask("references", at(3, 6)).as_array().unwrap().len(), 2);
    let symbols = client.ask("documentSymbol", json!({}));
    assert_eq!([&symbols[0]["name"], &symbols[1]["name"]], ["$FP", "again"]);
}
