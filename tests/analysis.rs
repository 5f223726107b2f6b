//! What the library tells an editor. In these texts `$` marks the cursor.

mod common;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use common::Case;
use quern::{Analysis, Compiler, Error, Language, SymbolKind};

const SHAPES: &str = "class Shape : Object {
    int size; private int secret; Shape next;
    void Shape(void) {}
    int area(void) { return this.size; }
    Square grown(int by) { return new Square; }
    Shape grown(string how) { return this; }
}
class Square : Shape { int side; int area(void) { return super.area(); } }
";

fn at<T>(language: Language, marked: &str, ask: impl FnOnce(Analysis<'_>, usize) -> T) -> T {
    let mut compiler = Compiler::new();
    compiler.set_file("a", &marked.replace('$', ""), language).unwrap();
    ask(compiler.analysis("a").unwrap(), marked.find('$').unwrap())
}

fn in_main(statements: &str) -> String {
    format!("{SHAPES}void main(void) {{ Shape shape; int count; {statements}")
}

fn completions(language: Language, marked: &str) -> String {
    let found = at(language, marked, |it, offset| it.completions(offset, 99).unwrap());
    found.into_iter().map(|it| it.name).collect::<Vec<_>>().join(" ")
}

/// The renamed text, or why not.
fn renamed(language: Language, marked: &str, name: &str) -> String {
    let mut text = marked.replace('$', "");
    match at(language, marked, |it, offset| it.rename(offset, name)) {
        Ok(ranges) => ranges.into_iter().rev().for_each(|range| text.replace_range(range, name)),
        Err(error) => text = error.to_string(),
    }
    text
}

#[test]
fn members_follow_any_receiver_in_a_half_typed_line() {
    for receiver in
        ["shape", "shape.next.next", "(shape)", "new Shape", "shape.grown(\"a\")", "f(1, shape"]
    {
        for rest in ["", "\n}", "\n count = 1; }"] {
            let found =
                completions(Language::Vyp, &in_main(&format!("count = {receiver}.${rest}")));
            assert_eq!(found, "next size grown area toString getClass", "{receiver}{rest}");
        }
    }
    for receiver in ["((Square) shape)", "shape.grown(count)"] {
        assert_eq!(
            completions(Language::Vyp, &in_main(&format!("{receiver}.si$ }}"))),
            "side size"
        );
    }
    let inside = SHAPES.replace("this.size;", "this.s$");
    assert_eq!(completions(Language::Vyp, &inside), "secret size");
}

#[test]
fn only_names_in_scope_are_offered() {
    let text = "int v1; int main() { int v2; { int v3; } { int v4; v$ \n int v5; } } int v6;";
    assert_eq!(completions(Language::Vc, text), "v4 v2 v1 void");
    let text = "let x1:int = 0; fun xf(x2:int) -> int { for (let x3:int = 0; x$ }";
    assert_eq!(completions(Language::Parl, text), "x3 x2 xf");
    assert_eq!(
        completions(Language::Parl, "let w:int = 1; fun f() -> int { return 1; } w$"),
        "w while"
    );
    assert_eq!(completions(Language::Parl, "__wr$"), "__write __write_box");
    assert_eq!(completions(Language::Vyp, &in_main("shape = new $")), "Object Shape Square");
    for quiet in ["// cou$", "/* cou$ */", "print(\"cou$", "// $\n"] {
        assert_eq!(completions(Language::Vyp, &in_main(quiet)), "", "{quiet}");
    }
    assert_eq!(completions(Language::Vyp, &in_main("// a\n /* b */ cou$")), "count");
}

#[test]
fn an_unfinished_statement_keeps_its_variables() {
    for (typed, expected) in [
        ("for (Square it = shape; it; it = it.si$) {} }", "side size"),
        ("for (int index = 0, inner; index < length(\"\"); in$", "inner index int"),
        ("Square one = ;\n one.si$ }", "side size"),
        ("{ int lost = ; } lo$ }", ""),
        ("int zed = length(\"\")\n print(ze$); }", "zed"),
        ("int zed = 1 +\n ze$ }", ""),
        ("shape.grown((string) count).si$ze = 1; }", "size"),
    ] {
        assert_eq!(completions(Language::Vyp, &in_main(typed)), expected, "{typed}");
    }
    assert_eq!(
        completions(Language::Vyp, "class A : Object { int size; int b = this.si$ }"),
        "size"
    );
    for (typed, expected) in [
        ("if (sh$ape.size > ) {} }", "Shape shape"),
        ("count = shape.$size + ; }", "int Shape.size"),
    ] {
        let symbol = at(Language::Vyp, &in_main(typed), |it, offset| it.symbol_at(offset).unwrap());
        assert_eq!(symbol.unwrap().description, expected);
    }
}

#[test]
fn a_definition_below_a_half_typed_line_is_understood() {
    for (language, marked, expected) in [
        (Language::Vyp, "void main(void) { int a =\nint b;\nprint($b); }", "int b"),
        (Language::Vyp, "void main(void) { print(1 +\nObject b;\nprint($b); }", "Object b"),
        (Language::Vc, "int main() { int a =\nint b;\nputInt($b); }", "int b"),
        (Language::Parl, "let a:int =\nlet b:int = 2;\n__print $b;", "b:int"),
    ] {
        let symbol = at(language, marked, |it, offset| it.symbol_at(offset).unwrap()).unwrap();
        assert_eq!((&*symbol.description, symbol.definition.is_some()), (expected, true));
    }
}

#[test]
fn types_come_first_where_one_is_due() {
    for typed in ["let x:$", "__print a as $", "fun f() -> $"] {
        let found = completions(Language::Parl, &format!("let a:int = 1; {typed}"));
        assert!(found.starts_with("bool colour float int "), "{typed}: {found}");
    }
}

#[test]
fn a_half_typed_word_above_a_bracket_starts_no_function() {
    for below in ["print(1);", "shape();", "if (count) {}", "for (int i = 0;;) {}", "f(new Shape);"]
    {
        for (typed, expected) in [("cou$", "count"), ("count = shape.si$", "size")] {
            let text = in_main(&format!("if (count) {{ {typed}\n {below} }}"));
            assert_eq!(completions(Language::Vyp, &text), expected, "{typed} {below}");
        }
    }
}

#[test]
fn an_initialiser_sees_its_own_variable_only_in_vc() {
    let text = in_main("{ int shape = shape.si$ze; } }");
    assert_eq!(completions(Language::Vyp, &text), "size");
    assert_eq!(completions(Language::Vyp, &in_main("int to1 = 1, to2 = to$")), "to1");
    assert_eq!(completions(Language::Parl, "let to1:int = 1; let to2:int = to$"), "to1");
    assert_eq!(completions(Language::Vc, "int main() { int to1 = to$; }"), "to1");
}

#[test]
fn half_typed_arguments_choose_among_overloads() {
    let overloads = "void o(string a, int b) {} void o(int a, int b) {} void o(float a, int b) {}
        void o(Object a, int b) {} void o(Shape a, int b) {}";
    for (argument, expected) in [
        ("-count * 2", "int"),
        ("1.5", "float"),
        ("\"a\" + \"b\"", "string"),
        ("shape", "Shape"),
        ("new Other", "Object"),
    ] {
        let text = format!("class Other : Object {{}} {overloads} ") + &in_main("o(#, $");
        let marked = text.replace('#', argument);
        let call = at(Language::Vyp, &marked, |it, offset| it.call_at(offset).unwrap()).unwrap();
        assert_eq!(call.signatures[call.best].text, format!("void o({expected} a, int b)"));
    }
}

#[test]
fn an_array_is_described_with_its_length() {
    for (marked, expected) in [
        ("int main() { int $a[3]; }", "int a[3]"),
        ("float $a[] = {1, 2};", "float a[2]"),
        ("void f(int $a[]) {}", "int a[]"),
    ] {
        let symbol = at(Language::Vc, marked, |it, offset| it.symbol_at(offset).unwrap());
        assert_eq!(symbol.unwrap().description, expected);
    }
}

#[test]
fn an_open_call_knows_its_overload_and_its_argument() {
    let shown = |language, marked: &str| {
        let call = at(language, marked, |it, offset| it.call_at(offset).unwrap())?;
        let signature = &call.signatures[call.best];
        Some(format!(
            "{} | {}",
            signature.text,
            &signature.text[signature.parameters[call.argument].clone()]
        ))
    };
    let grown = shown(Language::Vyp, &in_main("shape.grown(\"a\"$"));
    assert_eq!(grown.unwrap(), "Shape Shape.grown(string how) | string how");
    let text = "int f(int a[], float b) { return f(a, (a[f(a, 1)] + $";
    assert_eq!(shown(Language::Vc, text).unwrap(), "int f(int a[], float b) | float b");
    assert_eq!(
        shown(Language::Parl, "__write 1, __width, $").unwrap(),
        "__write int, int, colour | colour"
    );
    assert_eq!(shown(Language::Vc, "int f(int a$) { return 1; }"), None);
}

#[test]
fn renaming_takes_overrides_and_constructors_along_and_leaves_overloads() {
    let text = in_main("print(shape.area(), shape.grown(1).area()); }");
    let marked = |old: &str, new: &str| text.replacen(old, new, 1);
    assert_eq!(
        renamed(Language::Vyp, &marked("super.area", "super.$area"), "extent"),
        text.replace("area", "extent")
    );
    assert_eq!(
        renamed(Language::Vyp, &marked("void Shape", "void $Shape"), "Form"),
        text.replace("Shape", "Form")
    );
    let only_one = marked("grown(int", "big(int").replace("grown(1)", "big(1)");
    assert_eq!(renamed(Language::Vyp, &marked("grown(1)", "grown$(1)"), "big"), only_one);
}

#[test]
fn renaming_is_refused_if_it_would_change_the_program() {
    let refusals = [
        (Language::Vc, "int a; int main() { int $b; return a; }", "a", "stand for something else"),
        (Language::Vc, "int main() { int a, $b; return 0; }", "a", "defined twice"),
        (Language::Vc, "int $main() { return 0; }", "start", "no function `main`"),
        (Language::Vc, "int main() { int $a; a + ; }", "b", "mend that first"),
        (
            Language::Vc,
            "void $f() {} int main() {\n putString(\"x); f();\n }",
            "g",
            "mend that first",
        ),
        (Language::Parl, "fun f($a:int) -> int { }\n return a; }", "b", "mend that first"),
        (
            Language::Vyp,
            "class A : Object { void m(int $a) { if (a) a = 1; } a = 2; } } void main(void) {}",
            "b",
            "mend that first",
        ),
        (Language::Parl, "let $a:int = 1;", "fun", "cannot be a name"),
        (Language::Parl, "let $a:int = 1;", "b c", "cannot be a name"),
        (Language::Vyp, "void main(void) { $print(1); }", "show", "built in"),
        (Language::Vyp, "class A : Object { void $f(void) {} }", "A", "something else"),
        (Language::Vyp, "class A : Object { string $f(void) {} }", "toString", "something else"),
    ];
    for (language, marked, name, reason) in refusals {
        let outcome = renamed(language, marked, name);
        assert!(
            outcome.starts_with("cannot rename") && outcome.contains(reason),
            "{marked}: {outcome}"
        );
    }
}

#[test]
fn renaming_waits_while_an_error_may_disguise_a_use() {
    let with_subclass = |rest| format!("class A : Object {{ void $m(int a) {{}} }} class B {rest}");
    for (language, marked) in [
        (Language::Vyp, with_subclass(": A { void m(int b {} }")),
        (Language::Vyp, with_subclass(": A { void m(it b) {} }")),
        (Language::Vyp, with_subclass(": A { } void m(int b) {} }")),
        (Language::Vyp, with_subclass(": Aa { void m(int b) {} }")),
        (Language::Vyp, with_subclass("extends A { void m(int b) {} }")),
        (Language::Vyp, "void main(void) { int $k; pri\n k = 1; }".into()),
        (Language::Vc, "int f() { return 1;\nint $k;\nint main() { return k; }".into()),
        (Language::Parl, "fun f() -> int {\nlet $k:int = 1;\nfun g() -> int {} __print k;".into()),
    ] {
        assert!(renamed(language, &marked, "other").ends_with("mend that first"), "{marked}");
    }
    let unrelated = "class A : Object { int $x; void set(int x) { this.x = x; 1 + } }";
    assert!(
        renamed(Language::Vyp, unrelated, "y").contains("int y; void set(int x) { this.y = x;")
    );
    let unrelated = "void f(int $i) {} void main(void) { int i; i + }";
    assert_eq!(renamed(Language::Vyp, unrelated, "j"), unrelated.replace("$i", "j"));
}

#[test]
fn every_name_of_a_valid_program_is_understood_and_no_offset_fails() {
    for case in Case::all("programs").into_iter().chain(Case::all("errors")) {
        let compiler = case.compiler();
        let Ok(analysis) = compiler.analysis(&case.name) else { continue };
        let mut rest = case.text.clone().into_bytes();
        for highlight in analysis.highlights(0..usize::MAX).unwrap() {
            if highlight.is_definition {
                let symbol = analysis.symbol_at(highlight.range.start).unwrap().unwrap();
                assert_eq!(symbol.kind, highlight.kind);
                assert_ne!(symbol.kind, SymbolKind::Keyword);
            }
            rest[highlight.range].fill(b' ');
        }
        if !compiler.check(&case.name).unwrap().has_errors() {
            assert!(
                !rest.iter().any(u8::is_ascii_alphanumeric),
                "{}",
                String::from_utf8_lossy(&rest)
            );
        }
        analysis.outline().unwrap();
        for offset in (0..case.text.len() + 9).step_by(7) {
            analysis.completions(offset, 9).unwrap();
            analysis.call_at(offset).unwrap();
            analysis.highlights(offset..offset + 5).unwrap();
        }
    }
}

#[test]
fn a_stop_flag_ends_the_work_until_it_is_cleared() {
    let (mut compiler, stop) = (Compiler::new(), Arc::new(AtomicBool::new(true)));
    compiler.set_file("a", &in_main("}"), Language::Vyp).unwrap();
    compiler.set_stop_flag(Arc::clone(&stop));
    assert!(matches!(compiler.check("a"), Err(Error::Stopped)));
    assert!(matches!(compiler.analysis("a").unwrap().outline(), Err(Error::Stopped)));
    stop.store(false, Ordering::Relaxed);
    assert!(!compiler.check("a").unwrap().has_errors());
    let outline = compiler.analysis("a").unwrap().outline().unwrap();
    let square = &outline[1];
    assert_eq!(&SHAPES[square.range.clone()], SHAPES.lines().last().unwrap());
    assert_eq!(square.members[1].description, "int Square.area()");
}
