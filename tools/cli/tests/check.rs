//! `quern check`, and `quern vc`.

use serde_json::{Value, json};

use crate::{Done, Folder, HELLO, UNKNOWN_NAME};

/// The JSON report, beside which nothing may be printed.
fn json_lines(done: &Done) -> Vec<Value> {
    assert_eq!(done.stderr, "");
    done.json_lines()
}

#[test]
fn a_good_file_is_passed_in_silence() {
    Folder::with("a.vyp", HELLO).quern("check a.vyp").assert_prints("");
}

#[test]
fn json_has_the_documented_fields() {
    let text = "void main(void) {\r  print(\"ž😀\", total);\r}";
    let done = Folder::with("a.vyp", text).quern("check --format json a.vyp");
    let [line] = &json_lines(&done)[..] else { panic!("{done:?}") };
    let found = &line["diagnostics"][0];
    let expected = json!({
        "event": "build", "file": "a.vyp", "exit_code": 14,
        "elapsed_ms": line["elapsed_ms"].as_f64().unwrap(),
        "executed": {
            "parse": 1, "resolve": 1, "layout": line["executed"]["layout"].as_u64().unwrap(),
            "infer": 1, "lower": 0, "emit": 0,
        },
        "diagnostics": [{
            "severity": "error", "code": "unknown-name", "course_code": null,
            "message": found["message"].as_str().unwrap(),
            "line": 2, "column": 15, "end_line": 2, "end_column": 20,
            "notes": found["notes"].as_array().unwrap(),
        }],
    });
    assert_eq!((done.status, line), (14, &expected));
}

#[test]
fn files_are_checked_in_path_order_and_the_first_failure_decides() {
    let folder = Folder::with("all/a.vyp", HELLO)
        .and("all/deep/b.VYP", UNKNOWN_NAME)
        .and("all/e.vyp", "void main(void) {")
        .and("all/notes.txt", "not a program");
    let done = folder.quern("check --format json missing.vyp all");
    let statuses = json_lines(&done).into_iter().map(|line| line["exit_code"].clone());
    assert_eq!(statuses.collect::<Vec<_>>(), [0, 14, 12, 19]);
    assert_eq!(done.status, 14);
}

#[test]
fn a_flood_of_errors_on_one_long_line_is_cut_short() {
    let text = format!("void main(void) {{ {} }}", "print(\"é\", missing);".repeat(5000));
    let folder = Folder::with("a.vyp", text);
    let done = folder.quern("check a.vyp");
    done.assert_exits(14, &["the first 100 of 5000 errors", "a.vyp:1:2010", "…"]);
    assert!(done.stderr.len() < 100_000, "{} bytes", done.stderr.len());

    let lines = json_lines(&folder.quern("check --format json a.vyp"));
    let listed = lines[0]["diagnostics"].as_array().unwrap();
    assert_eq!(listed.len(), 1000);
    assert!(listed[999]["notes"].to_string().contains("4000 more"));
}

#[test]
fn two_places_are_shown_with_the_line_between_them() {
    let text = "void main(void) {\n  int a;\n  // \x1b[2J\n  int a;\n}";
    let done = Folder::with("a.vyp", text).quern("check a.vyp");
    done.assert_exits(14, &["a.vyp:4:7", "2 │   int a;", "3 │   // \u{FFFD}[2J", "4 │   int a;"]);
}

#[test]
fn a_stage_of_the_vc_course_ends_with_0_whatever_its_verdict() {
    let deep = format!("int a = {}1{};", "(".repeat(2000), ")".repeat(2000));
    let folder =
        Folder::with("good", "\u{feff}int a, b;\r\n").and("bad", "int a").and("deep", deep);
    folder.quern("vc unparse good").assert_prints("int a;\nint b;\n");
    folder.quern("vc unparse bad").assert_exits(0, &["bad has a syntax error"]);
    let done = folder.quern("vc check good");
    assert!(done.status == 0 && done.stdout.ends_with("unsuccessful.\n"), "{done:?}");
    folder.quern("vc scan missing").assert_exits(19, &["cannot read missing"]);
    folder.quern("vc recognise deep").assert_exits(19, &["nest"]);
}
