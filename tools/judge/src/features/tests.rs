use quern_driver::Extension;

use super::*;

fn of(text: &str, language: Language) -> Features {
    features(text, &Subject { language, extensions: Extension::ALL.to_vec() })
}

#[test]
fn names_and_values_make_no_difference() {
    let first = "int f(int n) { return n - 1; }\nvoid main(void) { print(f(f(3))); }";
    let second = "int less(int x) { return x - 9; }\nvoid main(void) { print(less(less(4))); }";
    assert_eq!(of(first, Language::Vyp), of(second, Language::Vyp));
}

#[test]
fn a_phrase_tells_a_program_from_its_neighbour() {
    let pairs = [
        ("`<` on strings", r#"print("a" < "b");"#, "print(1 < 2);"),
        ("negative argument of subStr", r#"subStr("a", -1, 1);"#, r#"subStr("a", 1, 1);"#),
        ("brackets round a name", "int a; a = (a) - 1;", "int a; a = (a - 1);"),
        ("shadowing", "int a; if (1) { int a; }", "if (1) { int a; } int a;"),
        (
            "string variable read without a value",
            "string s; print(s);",
            r#"string s = ""; print(s);"#,
        ),
        ("string ending in a backslash", r#"print("a\\");"#, r#"print("\\a");"#),
        ("long loop", "int i; while (i < 70000) i = i + 1;", "int i; while (i < 7) i = i + 1;"),
        (
            "error invalid-operands at `-` on strings",
            r#"print("a" - "b");"#,
            r#"print("a" * "b");"#,
        ),
    ];
    for (phrase, with, without) in pairs {
        let of_body = |body| of(&format!("void main(void) {{ {body} }}"), Language::Vyp);
        assert!(of_body(with).contains(phrase), "{phrase}: {:?}", of_body(with));
        assert!(!of_body(without).contains(phrase), "{phrase}");
    }
}

#[test]
fn an_instruction_has_the_kinds_of_its_operands() {
    let expected =
        ["PRINT", "PRINT with a string", "`#` or `;` in a string", "opcode in lower case"];
    assert_eq!(of("print \"#\"", Language::IppeCode), expected.map(String::from).into());
}
