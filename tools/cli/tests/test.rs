//! `quern test`.

use crate::{Folder, HELLO, UNKNOWN_NAME, utf_16};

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
    let summary =
        "1 not compared, for want of a .out file: --bless records one\n5 passed, 0 failed\n";
    folder.quern("test .").assert_prints(summary);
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
    let lines = done.json_lines().into_iter();
    let results: Vec<_> = lines.map(|it| format!("{} {}", it["passed"], it["exit_code"])).collect();
    assert_eq!(results, ["false 30", "false 30", "false 30", "true 0"]);
    assert!(done.status == 1 && done.stdout.len() < 4000);
}

#[test]
fn what_a_build_left_is_no_second_test() {
    let folder = Folder::with("a.vyp", HELLO)
        .and("a.out", "hello\n")
        .and("b.vypcode", "WRITEI 1")
        .and("b.out", "1");
    folder.quern("build a.vyp").assert_prints("");
    folder.quern("test .").assert_prints("2 passed, 0 failed\n");
    folder.quern("test a.vyp a.vypcode").assert_prints("2 passed, 0 failed\n");
}

#[test]
fn expected_stands_in_for_out_and_the_diff_is_of_decoded_text() {
    let folder = Folder::with("a.vyp", r#"void main(void) { print("same\nb\n"); }"#);
    let done = folder.and("a.expected", utf_16("same\r\nc\r\n")).quern("test a.vyp");
    assert!(done.status == 1 && done.stdout.contains("\n same\n-c\n+b\n"), "{done:?}");
}

#[test]
fn args_gives_a_program_its_options() {
    let folder = Folder::with("wide.parl", "__print __width;")
        .and("wide.args", "--display 50x40\r\n")
        .and("wide.out", "50\n")
        .and("many.vypcode", "SET $12, 1\nWRITEI $12")
        .and("many.args", "--regs=16")
        .and("many.out", "1")
        .and("wrong.vypcode", "")
        .and("wrong.args", "--regs=0")
        .and("wrong.code", "20");
    folder.quern("test .").assert_prints("3 passed, 0 failed\n");
    let done = folder.and("wide.args", "--wide").quern("test wide.parl");
    assert!(done.status == 1 && done.stdout.contains("wide.args: unexpected argument"), "{done:?}");
}

#[test]
fn bless_records_results_but_no_timeout() {
    let folder = Folder::with("a.vyp", HELLO)
        .and("b.vyp", UNKNOWN_NAME)
        .and("c.vyp", HELLO)
        .and("c.expected", "old");
    folder.quern("test . --bless").assert_prints("3 recorded\n3 passed, 0 failed\n");
    let recorded = ["a.out", "b.code", "c.expected"].map(|name| folder.read(name));
    assert_eq!(recorded, ["hello\n", "14\n", "hello\n"]);
    folder.quern("test .").assert_prints("3 passed, 0 failed\n");

    let folder = Folder::with("a.vyp", ENDLESS);
    assert_eq!(folder.quern("test . --bless --timeout 0.1").status, 1);
    assert!(!folder.path("a.code").exists());
}

#[test]
fn a_source_is_never_its_own_input_or_output() {
    let echo = r#"void main(void) { print("<", readString(), ">"); }"#;
    let folder = Folder::with("a.in", echo).and("a.out", "<>").and("b.out", echo);
    folder.quern("test a.in").assert_prints("1 passed, 0 failed\n");
    folder.quern("test b.out --bless").assert_prints("1 recorded\n1 passed, 0 failed\n");
    assert_eq!([folder.read("b.out"), folder.read("b.expected")], [echo, "<>"]);
    folder.quern("test . --include *").assert_prints("2 passed, 0 failed\n");
}
