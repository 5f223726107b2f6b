//! The VC course's first four assignments. The expected texts are worked out from its formats.

use quern_driver::vc::Assignment::{self, *};
use quern_driver::vc::solve;

fn lines(assignment: Assignment, text: &str, skipped: usize) -> Vec<String> {
    let solution = solve(assignment, "a.vc", text).unwrap();
    solution.text.lines().skip(skipped).map(str::to_owned).collect()
}

#[test]
fn the_scanner_counts_tabs_and_every_kind_of_line_end() {
    assert_eq!(
        lines(Scanner, "\tif/*\t*/1.e\r\n'&\r\"a\tb\"\n", 0),
        [
            "======= The VC compiler =======",
            r#"Kind = 6 [if], spelling = "if", position = 1(9)..1(10)"#,
            r#"Kind = 35 [<float-literal>], spelling = "1.", position = 1(19)..1(20)"#,
            r#"Kind = 33 [<id>], spelling = "e", position = 1(21)..1(21)"#,
            r#"Kind = 38 [<error>], spelling = "'", position = 2(1)..2(1)"#,
            r#"Kind = 38 [<error>], spelling = "&", position = 2(2)..2(2)"#,
            "Kind = 37 [<string-literal>], spelling = \"a\tb\", position = 3(1)..3(10)",
            r#"Kind = 39 [$], spelling = "$", position = 4(1)..4(1)"#,
        ]
    );
}

#[test]
fn a_lexical_error_comes_before_its_token() {
    assert_eq!(
        lines(Scanner, "\"x\\q\\\n/*/", 1),
        [
            r"ERROR: 1(1)..1(3): \q: illegal escape character",
            r"ERROR: 1(1)..1(1): x\q: unterminated string",
            r#"Kind = 37 [<string-literal>], spelling = "x\q", position = 1(1)..1(5)"#,
            "ERROR: 2(1)..2(1): : unterminated comment",
            r#"Kind = 39 [$], spelling = "$", position = 2(4)..2(4)"#,
        ]
    );
}

#[test]
fn the_recogniser_looks_at_syntax_alone() {
    for text in ["", "void f() { 1 = unknown[true]; break; }", "int a;\0 junk"] {
        assert_eq!(lines(Recogniser, text, 1), ["Compilation was successful."]);
    }
    for (text, place) in [("int a\tb;", "1(9)..1(9)"), ("int\x0Ca;", "1(4)..1(4)")] {
        let [error, verdict] = &lines(Recogniser, text, 1)[..] else { panic!("{text}") };
        assert!(error.starts_with(&format!("ERROR: {place}: ")), "{error}");
        assert_eq!(verdict, "Compilation was unsuccessful.");
        assert_eq!(lines(Parser, text, 0), lines(Recogniser, text, 0));
    }
}

#[test]
fn the_unparser_brackets_and_indents() {
    let text = "float a[]={1,- 02},b[007];void f(int c[],boolean d){\tg((a[1]=-(-2.e1)*3),\"'\t\");
        if(d){}else if(d){;}else while(d){for(;d;){}if(d)return;}}";
    let expected = r#"float a[] = {1,-02};
float b[007];
void f(int c[], boolean d)
{
  g((a[1]=(--2.e1*3)), "\'\t");
  if (d)
    {
    }
  else if (d)
  {
    ;
  }
  else
    while (d)
    {
      for (;d;)
        {
        } if (d)
        return ;
    }
}
"#;
    assert_eq!(solve(Parser, "a.vc", text).unwrap().text, expected);
    assert_eq!(solve(Parser, "a.vc", "// nothing").unwrap().text, "\n");
}

#[test]
fn the_checker_gives_the_course_s_lines() {
    let prelude = "int i, a[2]; void v() {} void w(float p[], int q) {} int main(int n) {\n";
    for (statement, expected) in [
        ("w(a, 99999999999); main(1);", &[][..]),
        ("\ti = (true);", &["2(9)..2(18): *6: incompatible type for ="]),
        ("if (i = true) ;", &["2(5)..2(12): *6: incompatible type for ="]),
        ("u[(1)];", &["2(1)..2(5): *5: identifier undeclared: u"]),
        ("u(u);", &["2(1)..2(4): *5: identifier undeclared: u"]),
        ("w(a, 1, (u), 2);", &["2(9)..2(14): *25: too many actual parameters"]),
        ("w();", &["2(2)..2(3): *26: too few actual parameters"]),
        ("w(a, (1.5));", &["2(7)..2(9): *27: wrong type for actual parameter: q"]),
        ("while (1.5) ;", &["2(8)..2(10): *22: while conditional is not boolean (found: float)"]),
        ("return 1; ; i;", &["2(11)..2(14): *30: statement(s) not reached"]),
        ("int b[1] = {1, 2};", &["2(5)..2(17): *16: excess elements in array initialiser: b"]),
        (";}void x() { return v(); } int y() {", &["2(28)..3(1): *31: missing return statement"]),
        (
            "a + 1;",
            &[
                "2(1)..2(1): *11: attempt to use an array/function as a scalar: a",
                "2(1)..2(5): *9: incompatible type for this binary operator: +",
            ],
        ),
    ] {
        let mut found = lines(Checker, &format!("{prelude}{statement}\n}}"), 4);
        assert_eq!(found.pop().unwrap().contains("unsuccessful"), !expected.is_empty());
        let expected: Vec<_> = expected.iter().map(|line| format!("ERROR: {line}")).collect();
        assert_eq!(found, expected, "{statement}");
    }
    assert_eq!(lines(Checker, "\n", 4)[0], "ERROR: 2(1)..0(0): *0: main function is missing");
}
