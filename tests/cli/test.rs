//! `quern test`.

use serde_json::Value;

use crate::{Folder, HELLO, UNKNOWN_NAME};

const ENDLESS: &str = "void main(void) { while (1) {} }";

#[test]
fn the_files_beside_a_program_say_what_is_expected() {
    let folder = Folder::with("echo.vyp", "void main(void) { print(readInt() + 1); }")
        .and("echo.in", "41\n")
        .and("echo.out", "42")
        .and("any_output.vyp", HELLO)
        .and("rejected.vyp", UNKNOWN_NAME)
        .and("rejected.code", "13 14\n")
        .and("minus.vyp", "void main(void) { print(-1); }")
        .and("minus.base", "")
        .and("minus.code", "12")
        .and("endless.vyp", ENDLESS)
        .and("endless.check", "");
    folder.quern("test .").assert_prints("5 passed, 0 failed\n");
}

#[test]
fn a_failure_shows_a_diff_or_the_error() {
    let folder = Folder::with("a.vyp", HELLO).and("a.out", "hello\t\n").and("b.vyp", UNKNOWN_NAME);
    let done = folder.and("c.vyp", HELLO).and("c.code", "none").quern("test .");
    assert_eq!(done.status, 1);
    for words in ["-hello\\t\n+hello\n", "status 14, expected 0", "print(total)", "c.code"] {
        assert!(done.stdout.contains(words), "{}", done.stdout);
    }
    assert!(done.stdout.ends_with("0 passed, 3 failed\n"));
}

#[test]
fn programs_are_stopped_at_their_limits() {
    let folder = Folder::with("a.vyp", ENDLESS)
        .and("b.vyp", "void main(void) { while (1) { print(\"more\\n\"); } }")
        .and("b.out", "more\n")
        .and("c.vyp", "void main(void) { string s = \"s\"; while (1) { s = s + s; } }")
        .and("d.vyp", HELLO);
    let done = folder.quern("test . --timeout 1 --max-memory 4 --format json");
    let lines = done.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let results: Vec<_> = lines.map(|it| format!("{} {}", it["passed"], it["exit_code"])).collect();
    assert_eq!(results, ["false 30", "false 30", "false 30", "true 0"]);
    assert!(done.status == 1 && done.stdout.len() < 4000);
}

#[test]
fn what_a_build_left_is_no_second_test() {
    let folder = Folder::with("a.vyp", HELLO).and("a.out", "hello\n").and("b.vypcode", "WRITEI 1");
    folder.quern("build a.vyp").assert_prints("");
    folder.quern("test .").assert_prints("2 passed, 0 failed\n");
    folder.quern("test a.vyp a.vypcode").assert_prints("2 passed, 0 failed\n");
}
