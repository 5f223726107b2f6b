//! `quern run`.

use std::io::Read;
use std::process::Stdio;

use crate::{Folder, UNKNOWN_NAME};

#[test]
fn the_examples_run() {
    let folder = Folder::with("stdin", "10\n")
        .and("hello.vyp", include_str!("../../../examples/hello.vyp"))
        .and("collatz.vyp", include_str!("../../../examples/collatz.vyp"))
        .and("expressions.vyp", include_str!("../../../examples/expressions.vyp"));
    folder.quern("run hello.vyp").assert_prints("Hello from Quern!\n");
    folder.quern("run --engine vm collatz.vyp").assert_prints("9 takes 19 steps\n");
    let expected = "((2 + 4) * 7) = 42\na Product of a Sum and a Number\n";
    folder.quern("run --base expressions.vyp").assert_prints(expected);
}

#[test]
fn a_program_with_errors_does_not_start() {
    let done = Folder::with("a.vyp", UNKNOWN_NAME).quern("run a.vyp");
    done.assert_exits(14, &["error[unknown-name]", "a.vyp:2:11", "print(total);", "^^^^^"]);
    assert_eq!(done.stdout, "");
    assert!(!done.stderr.contains('\x1b'), "colour is for terminals");
}

#[test]
fn extensions_can_be_chosen() {
    let folder = Folder::with("a.vyp", "void main(void) { int a = -1; print(a); }");
    folder.quern("run a.vyp").assert_prints("-1");
    folder.quern("run a.vyp --extensions minus,INITVAR").assert_prints("-1");
    folder.quern("run a.vyp --extensions MINUS").assert_exits(12, &["INITVAR"]);
    folder.quern("run a.vyp --base").assert_exits(12, &[]);
}

#[test]
fn a_run_time_error_shows_its_line_and_the_calls_after_the_output() {
    let program = "int share(int n) {\n  return 10 / n;\n}\n\
                   void main(void) {\n  print(\"before\");\n  print(share(0));\n}\n";
    let done = Folder::with("a.vyp", program).quern("run a.vyp");
    done.assert_exits(27, &["return 10 / n;", "in share, at a.vyp:2:", "in main, at a.vyp:6:"]);
    assert_eq!(done.stdout, "before");
    assert!(done.stderr.starts_with("\nerror"), "the error starts on a line of its own");
}

#[test]
fn an_option_that_does_nothing_for_the_file_is_a_warning() {
    let folder = Folder::with("a.vyp", crate::HELLO).and("a.vypcode", "WRITES \"hello\\n\"");
    for (file, option, value) in [
        ("a.vyp", "--trace", ""),
        ("a.vyp", "--display", "36,36"),
        ("a.vyp", "--no-delay", ""),
        ("a.vypcode", "--seed", "1"),
        ("a.vypcode", "--engine", "auto"),
    ] {
        let done = folder.quern(&format!("run {file} {option} {value}"));
        done.assert_exits(0, &[&format!("warning: {option} does nothing for {file}")]);
        assert_eq!((&*done.stdout, done.stderr.lines().count()), ("hello\n", 1));
    }
}

#[test]
fn limits_end_a_program_with_status_30() {
    let folder = Folder::with("loop.vyp", "void main(void) { while (1) {} }")
        .and("deep.vyp", "int f(int n) { return f(n + 1) + 1; } void main(void) { print(f(0)); }")
        .and("grow.vyp", "void main(void) { string s = \"x\"; while (1) { s = s + s; } }");
    folder.quern("run loop.vyp --timeout 0.05").assert_exits(30, &["time", "while (1)"]);
    folder.quern("run grow.vyp --max-memory 8").assert_exits(30, &["memory"]);
    let done = folder.quern("run deep.vyp --max-memory 8");
    done.assert_exits(30, &["stack", "in f,", "times)", "more"]);
    assert!(done.stderr.lines().count() < 50, "{}", done.stderr);
}

#[test]
fn the_timeout_also_ends_a_wait_for_input() {
    let folder = Folder::with("a.vyp", "void main(void) { print(readInt()); }");
    let mut command = folder.command("run a.vyp --timeout 0.05");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let _silent_input = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(30));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with("a.vyp", "void main(void) { while (1) { print(\"y\\n\"); } }");
    let mut command = folder.command("run a.vyp --timeout 60");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn a_closed_pipe_ends_a_trace() {
    let folder = Folder::with("a.vypcode", "LABEL again\nJUMP again\n");
    let mut command = folder.command("run a.vypcode --trace --timeout 60");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    child.stderr.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}
