//! Comments show where target code came from, and change nothing else.

// The ban on files and the terminal is for the library, not for its tests.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

#[path = "../../tests/common/mod.rs"]
mod common;

use common::Case;
use quern::{Compiler, Language};
use quern_driver::annotated_code;

fn compiler(name: &str, text: &str) -> Compiler {
    let mut compiler = Compiler::new();
    compiler.set_file(name, text, Language::detect(name, text).unwrap()).unwrap();
    compiler
}

/// The number and the text of a source line, if `line` is a comment that shows one.
fn quoted(line: &str) -> Option<(usize, &str)> {
    let comment = ["# ", "; ", "// "].iter().find_map(|sign| line.strip_prefix(sign))?;
    let (number, text) = comment.split_once(": ")?;
    Some((number.parse().ok()?, text))
}

/// The annotated code, which must be the plain code but for its comments.
fn annotated(name: &str, text: &str) -> String {
    annotated_by(&compiler(name, text), name)
}

fn annotated_by(compiler: &Compiler, name: &str) -> String {
    let mut plain = String::new();
    compiler.append_target_code(name, "LongerName", &mut plain).unwrap();
    let code = annotated_code(compiler, name, "LongerName").unwrap();
    let bare: String = code.split_inclusive('\n').filter(|it| quoted(it).is_none()).collect();
    assert_eq!(bare, plain, "{name}");
    code
}

/// The source line that is shown above each line of code that holds `needle`.
fn lines_above(code: &str, needle: &str) -> Vec<usize> {
    let (mut above, mut found) = (0, Vec::new());
    for line in code.lines() {
        match quoted(line) {
            Some((number, _)) => above = number,
            None if line.contains(needle) => found.push(above),
            None => {}
        }
    }
    found
}

fn run(name: &str, code: &str, input: &[u8]) -> (Vec<u8>, bool) {
    let (program, mut output) = (compiler(name, code).program(name).unwrap(), Vec::new());
    let is_ok = program.runner().input(input).output(&mut output).run().is_ok();
    (output, is_ok)
}

#[test]
fn every_program_keeps_its_code_and_runs_the_same() {
    for case in Case::all("programs") {
        let runnable = match Language::detect(&case.path, &case.text).unwrap() {
            Language::Vyp => Some("a.vypcode"),
            Language::Parl => Some("a.parir"),
            Language::Vc => None,
            _ => continue,
        };
        let (name, compiler) = (&case.name, case.compiler());
        let (code, source) = (annotated_by(&compiler, name), Vec::from_iter(case.text.lines()));
        let comments: Vec<_> = code.lines().filter_map(quoted).collect();
        assert!(!comments.is_empty(), "{name}");
        for (number, shown) in comments.into_iter().filter(|it| !it.1.contains("\\u{")) {
            let line = source[number - 1].trim();
            assert!(line.starts_with(shown.trim_end_matches(" ...")), "{name}:{number}");
        }

        let mapped = compiler.mapped_code(name, "Main").unwrap();
        assert!(mapped.origins.is_sorted_by(|a, b| a.code.end <= b.code.start), "{name}");
        for origin in &mapped.origins {
            assert!(mapped.code[origin.code.clone()].ends_with('\n'), "{name}");
            assert!(origin.start < origin.end, "{name}: {origin:?}");
        }
        if let Some(target) = runnable {
            let input = case.beside("in").unwrap_or_default().into_bytes();
            assert_eq!(run(target, &code, &input), run(target, &mapped.code, &input), "{name}");
        }
    }
}

#[test]
fn a_loop_is_shown_above_its_entry_and_again_above_its_test() {
    let text =
        "void main(void) {\nint n = readInt();\nwhile (n < 77) {\nn = n * 55;\n}\nprint(n);\n}";
    let code = annotated("a.vyp", text);
    assert_eq!(code.matches("# 3: while (n < 77) {\n").count(), 2, "{code}");
    for (needle, line) in [("LABEL main", 1), ("READI", 2), ("77", 3), ("55", 4), ("WRITEI", 6)] {
        assert_eq!(lines_above(&code, needle)[0], line, "{needle} in {code}");
    }
}

#[test]
fn a_return_that_is_not_written_goes_with_the_heading() {
    let text = "void main(void) {\nif (readInt()) {\nreturn;\n}\nif (readInt()) {\nprint(1);\n} else {\nprint(2);\n}\n}";
    let code = annotated("a.vyp", text);
    assert_eq!(lines_above(&code, "RETURN"), [3, 1, 1], "{code}");
}

#[test]
fn an_operand_on_the_stack_has_its_own_line_and_the_rest_goes_back() {
    let vc = "int f(int n) {\nreturn n -\nn * 55;\n}\nint main() {\nputInt(f(66));\nreturn 0;\n}";
    let code = annotated("a.vc", vc);
    for (needle, line) in
        [("static f(", 1), ("imul", 3), ("isub", 2), ("ireturn", 2), ("bipush 66", 6)]
    {
        assert_eq!(lines_above(&code, needle)[0], line, "{needle} in {code}");
    }
    let parl = "fun f(n: int) -> int {\nreturn n -\nn * 55;\n}\n\n__print f(66);";
    let code = annotated("a.parl", parl);
    for (needle, line) in [(".main", 0), ("mul", 3), ("sub", 2), ("push 66", 6)] {
        assert_eq!(lines_above(&code, needle), [line], "{needle} in {code}");
    }
}

#[test]
fn whatever_a_line_holds_stays_in_its_comment() {
    let odd =
        format!("/* ž \0\u{b}\u{c}\u{1a}\u{1b}\u{85}\u{2028}\u{2029} {} */", "é".repeat(9999));
    for (name, text, target) in [
        ("a.vyp", format!("void main(void) {{\rprint(7); {odd}\r\n}}"), Some("a.vypcode")),
        ("a.vc", format!("int main() {{\rputInt(7); {odd}\r\nreturn 0; }}"), None),
        ("a.parl", format!("\r__print 7; {odd}\r\n"), Some("a.parir")),
    ] {
        let code = annotated(name, &text);
        assert!(code.contains(r"/* ž \0\u{b}\u{c}\u{1a}\u{1b}\u{85}\u{2028}\u{2029} éé"), "{code}");
        assert!(code.contains("é ...\n") && !code.contains('\r'));
        assert!(code.lines().all(|line| line.len() < 500));
        if let Some(target) = target {
            assert_eq!(run(target, &code, b"").0.trim_ascii(), b"7");
        }
    }
}

#[test]
fn positions_follow_an_edit_that_only_moves_a_function() {
    let mut compiler = compiler("a.vyp", "void main(void) { print(1); }");
    let line = |it: &Compiler| it.mapped_code("a.vyp", "").unwrap().origins[0].start.line;
    assert_eq!(line(&compiler), 1);
    compiler.edit_file("a.vyp", 0..0, "\n\n").unwrap();
    assert_eq!(line(&compiler), 3);
}
