//! Classes share what they inherit, and overloads are found through an index.

use quern::{Compiler, Language};

/// What the program prints, or its exit status and the codes of its errors.
fn outcome(text: &str) -> Result<String, (u8, Vec<String>)> {
    let (mut compiler, mut output) = (Compiler::new(), Vec::new());
    compiler.set_file("a", text, Language::Vyp).unwrap();
    let report = compiler.check("a").unwrap();
    let codes = report.diagnostics().iter().map(|it| it.code.to_string()).collect();
    let program =
        compiler.program("a").map_err(|error| (error.exit_status(), Vec::clone(&codes)))?;
    let ran = program.runner().output(&mut output).run();
    ran.map_err(|error| (error.exit_status(), codes))?;
    Ok(String::from_utf8(output).unwrap())
}

/// What the program prints, which must be the same as bytecode and as VYPcode.
fn printed(text: &str) -> String {
    let (mut compiler, mut output) = (Compiler::new(), Vec::new());
    compiler.set_file("a", text, Language::Vyp).unwrap();
    let code = compiler.target_code("a").unwrap();
    compiler.set_file("b", &code, Language::VypCode).unwrap();
    compiler.program("b").unwrap().runner().output(&mut output).run().unwrap();
    let output = String::from_utf8(output).unwrap();
    assert_eq!(outcome(text).unwrap(), output);
    output
}

fn codes(text: &str) -> Vec<String> {
    outcome(text).unwrap_err().1
}

/// `count` copies of `pattern`, with each `#` replaced by the number of the copy.
fn numbered(count: usize, pattern: &str) -> String {
    (0..count).map(|it| pattern.replace('#', &it.to_string()) + "\n").collect()
}

#[test]
fn thousands_of_classes_inherit_thousands_of_members() {
    let members = numbered(3_000, "string s#; int m#(void) { return #; }");
    let classes = numbered(3_000, "class C# : Base { int own; int m7(void) { return 0 - #; } }");
    let text = format!(
        r#"class Base : Object {{ {members} }} {classes}
        void main(void) {{
            C2999 c = new C2999; Base b = c; c.s2999 = "far"; c.own = 5;
            print(b.m2999(), b.s2999, c.own, b.m7(), " ", (new Base).m7(), (new C4).m7());
        }}"#
    );
    assert_eq!(printed(&text), "2999far5-2999 7-4");
}

#[test]
fn the_last_of_a_long_chain_has_the_members_of_all_and_keeps_its_references() {
    let link = |it: usize| {
        let members = format!("string s{it}; int m{it}(void) {{ return {it}; }}");
        format!("class C{it} : C{} {{ {members} int depth(void) {{ return {it}; }} }}", it - 1)
    };
    let chain: String = (1..1_000).rev().map(link).collect();
    let text = format!(
        r#"void main(void) {{
            C999 c = new C999; C0 top = c; int i = 0; string long = "a long enough string ";
            c.s1 = long + (string) 1; c.s500 = long + (string) 500; c.s999 = long + (string) 999;
            while (i < 3000) {{ C0 garbage = new C999; i = i + 1; }}
            print(c.m1(), c.m500(), top.depth(), c.s1, c.s500, c.s999);
        }}
        {chain} class C0 : Object {{ int depth(void) {{ return 0; }} }}"#
    );
    let long = "a long enough string ";
    assert_eq!(printed(&text), format!("1500999{long}1{long}500{long}999"));
}

#[test]
fn a_method_that_nothing_overrides_still_needs_an_object() {
    let text = "class A : Object { int one(void) { return 1; } }
        void main(void) {
            A a = new A; A none; int i = 0;
            while (1) { i = i + a.one(); if (i == 300000) { a = none; } }
        }";
    assert_eq!(outcome(text).unwrap_err().0, 28);
}

#[test]
fn vtables_that_cannot_be_shared_have_a_limit() {
    let text = |count| {
        let methods = numbered(count, "int m#(void) { return 0; }");
        let classes = numbered(count, "class C# : Base { int m#(void) { return #; } }");
        format!(
            "class Base : Object {{ {methods} }} {classes}
            void main(void) {{ Base b = new C1998; print(b.m1997(), b.m1998()); }}"
        )
    };
    assert_eq!(outcome(&text(1_999)), Ok("01998".to_owned()));
    assert_eq!(outcome(&text(2_000)), Err((19, vec!["too-many-overrides".to_owned()])));
}

#[test]
fn each_of_many_overloads_is_called_exactly_and_with_a_descendant() {
    const COUNT: usize = 500;
    let classes = numbered(COUNT, "class C# : Object {} class D# : C# {}");
    let functions = numbered(COUNT, "int f(C# c) { return #; }");
    let members = numbered(COUNT, "int m(C# c) { return #; } void K(C# c) { this.n = #; }");
    let calls = numbered(
        COUNT,
        "print(f(new C#), f(new D#), k.m(new C#), k.m(new D#), (new K(new D#)).n, \"\\n\");",
    );
    let text = format!(
        "{classes} {functions} class K : Object {{ int n; {members} }} class L : K {{}}
        void main(void) {{ L k = new L; {calls} }}"
    );
    assert_eq!(printed(&text), numbered(COUNT, "#####"));
}

const FAMILY: &str = "class A : Object {} class B : A {} class C : B {}";

#[test]
fn a_class_adds_to_the_overloads_of_its_parent_but_not_of_its_sibling() {
    let text = format!(
        "{FAMILY}
        class P : Object {{ int m(A a) {{ return 1; }} int m(int i) {{ return 2; }} }}
        class Q : P {{ int m(B b) {{ return 3; }} int m(int i) {{ return 4; }} }}
        class R : P {{}}
        void main(void) {{
            Q q = new Q; P p = q;
            print(q.m(new C), q.m(new A), p.m(new C), p.m(0), (new R).m(new C), (new R).m(0));
        }}"
    );
    assert_eq!(printed(&text), "311412");
}

#[test]
fn a_call_without_a_best_overload_is_an_error() {
    let with = |call: &str| {
        let overloads = "void f(A a, B b) {} void f(B b, A a) {} void f(A a, A b) {}";
        codes(&format!("{FAMILY} {overloads} void main(void) {{ {call}; }}"))
    };
    assert_eq!(with("f(new C, new C)"), ["ambiguous-call"]);
    assert_eq!(with("f(new C, 1)"), ["no-matching-overload"]);
    assert_eq!(with("f(new C)"), ["wrong-argument-count"]);
}

#[test]
fn a_faulty_ancestry_causes_no_errors_in_calls_of_many_overloads() {
    let classes = numbered(200, "class C# : Base {} class D# : C# {} void f(C# c) {}");
    let calls = numbered(200, "f(new C#); f(new D#);");
    let text = format!("class Base : Typo {{}} {classes} void main(void) {{ {calls} }}");
    assert_eq!(codes(&text), ["unknown-class"]);
}
