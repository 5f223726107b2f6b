//! `quern lsp`, driven as an editor drives it.

mod cancellation;
mod client;
mod diagnostics;
mod features;
mod neovim;
mod positions;
mod protocol;

use serde_json::{Value, json};

use client::{Client, range};

const UNKNOWN_NAME: &str = "void main(void) {\n    print(total);\n}\n";

/// A valid program in each source language: a function `twice` whose parameter is `number`, and a
/// variable `total` that is passed to it.
const PROGRAMS: [(&str, &str); 3] = [
    (
        "a.vyp",
        "/* One\n   two */
int twice(int number, int extra) { return number * 2 + extra; }
void main(void) {
    int total = 1;
    print(twice(total, 3));
}\n",
    ),
    (
        "a.vc",
        "/* One\n   two */
int twice(int number, int extra) { return number * 2 + extra; }
int main() {
    int total = 1;
    putInt(twice(total, 3));
    return 0;
}\n",
    ),
    (
        "a.parl",
        "/* One\n   two */
fun twice(number:int, extra:int) -> int { return number * 2 + extra; }

let total:int = 1;
__print twice(total, 3);\n",
    ),
];

/// A client with every capability that the server looks at, counting in UTF-16.
fn modern_client() -> Client {
    Client::with(modern_capabilities())
}

/// A client that claims no capability.
fn plain_client() -> Client {
    Client::with(json!({}))
}

fn modern_capabilities() -> Value {
    json!({ "textDocument": {
        "hover": { "contentFormat": ["markdown", "plaintext"] },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        "publishDiagnostics": { "relatedInformation": true },
        "semanticTokens": { "multilineTokenSupport": true },
        "signatureHelp": {
            "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } },
        },
        "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
        "rename": { "prepareSupport": true },
    } })
}

/// The range of each `word` in an ASCII text.
fn ranges_of(text: &str, word: &str) -> Vec<Value> {
    let in_line = |(number, line): (usize, &str)| {
        let starts = line.match_indices(word);
        starts.map(|(start, _)| range(number, start, start + word.len())).collect::<Vec<_>>()
    };
    text.lines().enumerate().flat_map(in_line).collect()
}

/// The range of the last `word`.
fn last(text: &str, word: &str) -> Value {
    ranges_of(text, word).pop().unwrap()
}

/// The parameters for the start of the last `word`.
fn at(text: &str, word: &str) -> Value {
    json!({ "position": last(text, word)["start"] })
}

/// The parameters for the end of the last `word`.
fn after(text: &str, word: &str) -> Value {
    json!({ "position": last(text, word)["end"] })
}

/// One field of each element of an array.
fn each(array: &Value, field: &str) -> Vec<Value> {
    array.as_array().unwrap().iter().map(|element| element[field].clone()).collect()
}

#[track_caller]
fn assert_contains(text: &Value, part: &str) {
    assert!(text.as_str().is_some_and(|text| text.contains(part)), "no `{part}` in {text}");
}
