//! How long an editor waits for `quern lsp` after a keystroke in a large program.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tools/lsp/tests/client.rs"]
mod client;
mod generate;
mod settings;

use std::time::Instant;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use serde_json::{Value, json};

use client::{Client, position, range};

const FUNCTIONS: usize = 8000;

/// A name, the text that the cursor follows, the keys, and what is awaited after the last one.
const KEYSTROKES: [(&str, &str, &str, &str); 14] = [
    ("diagnostics/valid", "1000000 + 4000", "1", "diagnostics"),
    ("diagnostics/syntax_error", "1000000 + 4000", "+", "diagnostics"),
    ("diagnostics/open_brace", "1000000 + 4000;", "{", "diagnostics"),
    ("diagnostics/unknown_function", "value = f4000", "x", "diagnostics"),
    ("diagnostics/function_name", "int f4000", "x", "diagnostics"),
    (
        "diagnostics/new_class",
        "f4049(value);\n    return value;\n}",
        " class Q : Object {}",
        "diagnostics",
    ),
    ("diagnostics/closed_comment", "1000000 + 4000;", " /* c */", "diagnostics"),
    ("hover", "f4000(value);\n    value = ", " ", "hover"),
    ("completion/name", "1000000 + 4000;", "f", "completion"),
    ("completion/member", "new Class81;\n    value = object", ".", "completion"),
    ("signature_help", "value = f4000(value", ",", "signatureHelp"),
    ("references", "f4000(value);\n    value = ", " ", "references"),
    ("symbols", "1000000 + 4000", "1", "documentSymbol"),
    ("all_tokens", "1000000 + 4000", "1", "semanticTokens/full"),
];

fn after_a_keystroke(criterion: &mut Criterion) {
    let text = generate::program(FUNCTIONS);
    let mut client = Client::with(json!({}));
    client.open("large.vyp", &text);
    assert!(client.diagnostics().is_empty());

    let mut group = criterion.benchmark_group("keystroke");
    for (name, before, keys, awaited) in KEYSTROKES {
        let typed = &text[..text.rfind(before).unwrap() + before.len()];
        let (line, column) = (typed.lines().count() - 1, typed.lines().last().unwrap().len());
        let (earlier_keys, key) = keys.split_at(keys.len() - 1);
        let end = column + keys.len();
        let mut round = || {
            if !earlier_keys.is_empty() {
                client.edit(range(line, column, column), earlier_keys);
                client.diagnostics();
            }
            let start = Instant::now();
            client.edit(range(line, end - 1, end - 1), key);
            let answer = wait_for(&mut client, awaited, position(line, end));
            let elapsed = start.elapsed();
            assert!(!answer.is_null() && answer["items"] != json!([]), "{name} found nothing");

            // The way back is not timed.
            client.edit(range(line, column, end), "");
            assert!(client.diagnostics().is_empty());
            elapsed
        };
        group.sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| {
            bencher.iter_custom(|rounds| (0..rounds).map(|_| round()).sum());
        });
    }
    group.finish();
}

fn wait_for(client: &mut Client, awaited: &str, cursor: Value) -> Value {
    if awaited == "diagnostics" {
        return client.diagnostics().into();
    }
    client.ask(awaited, json!({ "position": cursor, "context": { "includeDeclaration": true } }))
}

criterion_group! { name = benches; config = settings::brief(); targets = after_a_keystroke }
criterion_main!(benches);
