//! Programs under the names that people give them.

use std::fs;

use quern::Language::{self, *};

use crate::{Folder, HELLO};

const SQUARE: &str = "let side:int = 6;\n__print side;\n";

#[test]
fn the_text_tells_the_language_despite_a_mistake() {
    for (text, language) in [
        ("__print 6", Some(Parl)),
        ("fun f(x:int) -> int {\n return x\n}", Some(Parl)),
        ("let x = 5;\n__print x;", Some(Parl)),
        ("int main() {\n  printf(\"6\");\n}", Some(Vc)),
        ("#include <stdio.h>\nvoid main(void) { print(6); }", Some(Vyp)),
        ("void main() { string s = readString() }", Some(Vyp)),
        ("class A extends Object { int x; }\nvoid main(void) { print(1); }", Some(Vyp)),
        (".main\npush 6\nprnt\nhalt", Some(ParIr)),
        ("SET $0, 6\nWRITEI $0 1\n", Some(VypCode)),
        ("# six\nMOV n 6\nPRINTLN\n", Some(IppeCode)),
        ("<program><tac opcode='PRINT'", Some(IppeXml)),
        ("", None),
        ("Add the eggs.\nReturn to the pan\nPrint this", None),
        ("We write __print x; to show the value of x on the screen.", None),
        ("```\nlet x:int = 1;\n__print x;\n```", None),
        ("#include <stdio.h>\nint main() {\n  printf(\"6\");\n}", None),
        ("let x = 5;\nconsole.log(x);", None),
        ("def main():\n    print(6)\n", None),
        ("1\n2\n3\n", None),
    ] {
        assert_eq!(Language::detect("a.txt", text), language, "{text}");
    }
}

#[test]
fn the_examples_are_recognised_and_the_manual_is_not() {
    for entry in fs::read_dir("examples").unwrap().chain(fs::read_dir("docs").unwrap()) {
        let path = entry.unwrap().path();
        let Ok(text) = fs::read_to_string(&path) else { continue };
        assert_eq!(Language::detect("", &text), Language::detect(&path, ""), "{path:?}");
    }
}

#[test]
fn a_source_under_a_target_ending_gets_one_message() {
    for (name, text, status, language) in [
        ("a.vypcode", HELLO, 21, "holds VYPlanguage"),
        ("a.parir", SQUARE, 21, "holds PArL"),
        ("a.xml", "MOV n 6\nPRINTLN n\n", 20, "holds IPPeCode"),
    ] {
        let done = Folder::with(name, text).quern(&format!("run {name}"));
        done.assert_exits(status, &[language]);
        assert_eq!(done.stderr.matches("error").count(), 1, "{}", done.stderr);
    }
}

#[test]
fn lang_and_include_take_more_of_a_folder() {
    let folder = Folder::with("t/a.parl", SQUARE)
        .and("t/b.txt", SQUARE)
        .and("t/deep/c", SQUARE)
        .and("t/notes.txt", "Nothing to see here.");
    let count = |options: &str| {
        folder.quern(&format!("check t --format json {options}")).stdout.lines().count()
    };
    let options = ["", "--lang parl", "--include *.TXT", "--include deep/* --include b.*"];
    assert_eq!(options.map(count), [1, 3, 3, 3]);
    folder.quern("check t").assert_exits(0, &["passed over 2 files", "b.txt"]);
    folder.quern("check t/deep").assert_exits(19, &["passed over 1 file"]);
}

#[test]
fn a_pattern_that_the_shell_left_alone_is_expanded() {
    let folder = Folder::with("a.vyp", HELLO).and("b.vyp", HELLO);
    folder.quern("check *.vyp").assert_exits(0, &["2 ok"]);
    folder.quern("check *.vc").assert_exits(19, &["*.vc"]);
}

#[test]
fn extensions_chosen_for_another_language_get_a_warning() {
    let folder = Folder::with("a.parl", SQUARE);
    for command in ["run", "check", "test"] {
        folder.quern(&format!("{command} a.parl --base")).assert_exits(0, &["--base does nothing"]);
    }
}

#[test]
#[cfg(unix)]
fn a_pipe_is_read_once() {
    use std::io::Write;
    use std::process::Stdio;

    let folder = Folder::new();
    let mut command = folder.command("build /dev/stdin --out-dir out");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(HELLO.as_bytes()).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(folder.read("out/stdin.vypcode").contains("hello"));
}
