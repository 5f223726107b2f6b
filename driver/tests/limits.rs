//! Input past a limit is refused, and long input within the limits is ordinary.
//!
//! `benches/large-inputs` measures what such input costs.

use quern::{Compiler, Diagnostic, Error, Language, MAX_SOURCE_BYTES};
use quern_driver::vc::{Assignment, solve};

/// How each language wraps statements, defines the int `NAME` as `VALUE`, and prints `VALUE`.
const LANGUAGES: [(Language, &str, &str, &str); 3] = [
    (Language::Vyp, "void main(void) { BODY }", "int NAME = VALUE;", "print(VALUE);"),
    (Language::Vc, "int main() { BODY return 0; }", "int NAME = VALUE;", "putInt(VALUE);"),
    (Language::Parl, "BODY", "let NAME:int = VALUE;", "__print VALUE;"),
];

/// What the program prints, or its exit status.
fn outcome(language: Language, text: &str) -> Result<String, u8> {
    let (mut compiler, mut output) = (Compiler::new(), Vec::new());
    compiler.set_file("a", text, language).unwrap();
    let ran = compiler.program("a").and_then(|program| program.runner().output(&mut output).run());
    ran.map_err(|error| error.exit_status())?;
    Ok(String::from_utf8(output).unwrap().trim_end().to_owned())
}

fn vypcode(text: &str) -> String {
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, Language::Vyp).unwrap();
    compiler.target_code("a").unwrap()
}

fn errors(language: Language, text: &str) -> Vec<Diagnostic> {
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, language).unwrap();
    compiler.check("a").unwrap().diagnostics().to_vec()
}

/// Repeats the text, with a rising number for `#`.
fn each(count: usize, text: &str) -> String {
    (0..count).map(|number| text.replace('#', &number.to_string())).collect()
}

#[test]
fn brackets_and_blocks_nest_a_thousand_deep() {
    for (language, main, _, print) in LANGUAGES {
        for (depth, expected) in [(1_000, Ok("7".to_owned())), (1_002, Err(19)), (50_000, Err(19))]
        {
            let nest = |open: &str, inner: &str, close: &str| {
                open.repeat(depth) + inner + &close.repeat(depth)
            };
            for body in [
                print.replace("VALUE", &nest("(", "7", ")")),
                nest("{", &print.replace("VALUE", "7"), "}"),
            ] {
                assert_eq!(
                    outcome(language, &main.replace("BODY", &body)),
                    expected,
                    "{language:?}"
                );
            }
        }
    }
}

#[test]
fn a_class_has_up_to_a_thousand_ancestors() {
    for (ancestors, expected) in [(1_000, Ok(String::new())), (1_001, Err(19))] {
        let classes =
            (1..ancestors).map(|number| format!("class C{} : C{number} {{}}", number + 1));
        let text = classes.collect::<String>() + "class C1 : Object {} void main(void) {}";
        assert_eq!(outcome(Language::Vyp, &text), expected);
    }
}

#[test]
fn a_cycle_of_any_length_is_one_mistake() {
    let classes =
        (0..1_500).map(|number| format!("class C{number} : C{} {{}}", (number + 1) % 1_500));
    let text = classes.collect::<String>() + "void main(void) {}";
    assert_eq!(outcome(Language::Vyp, &text), Err(14));
}

#[test]
fn a_long_sum_and_thousands_of_locals_work() {
    for (language, main, define, print) in LANGUAGES {
        let local = |number| define.replace("NAME", &format!("v{number}")).replace("VALUE", "1");
        let terms: Vec<_> = (0..100_000).map(|number| format!("v{}", number % 10_000)).collect();
        let body =
            (0..10_000).map(local).collect::<String>() + &print.replace("VALUE", &terms.join("+"));
        assert_eq!(outcome(language, &main.replace("BODY", &body)).unwrap(), "100000");
    }
}

#[test]
fn a_long_else_if_and_a_long_string_work() {
    let branches: String =
        (1..10_000).map(|it| format!("if (n == {it}) {{ print({it}); }} else ")).collect();
    let last = format!("{{ print(length(\"{}\")); }}", "ž".repeat(1 << 20));
    let text = format!("void main(void) {{ int n = readInt(); {branches}{last} }}");
    assert_eq!(outcome(Language::Vyp, &text).unwrap(), "1048576");
}

#[test]
fn thousands_of_locals_keep_their_values_through_branches_in_vypcode() {
    let [define, change, add]: [String; 3] = [
        "int v# = step + #;",
        "if (v# > turn) { int big = v# > 9 && turn; v# = v# + big * step; }",
        "sum = sum + v#;",
    ]
    .map(|code| each(4_000, code));
    // `early` is last named before the loop's temporaries, but must not share a word with them.
    let text = format!(
        "int f(int step) {{ int turn, sum; int early = step * 5; {define}
            while (turn < 3) {{ sum = sum + early; {change} turn = turn + 1; }}
            {add} return sum; }}
        void main(void) {{ print(f(2)); }}"
    );
    let sum = 3 * 10 + (2..4_002).sum::<u32>() + 2 * 2 * 3_992;
    assert_eq!(outcome(Language::VypCode, &vypcode(&text)), Ok(sum.to_string()));
}

#[test]
fn a_long_sum_of_strings_fits_the_memory_in_vypcode() {
    let sum = vec!["s"; 50_000].join(" + ");
    let text = format!("void main(void) {{ string s = (string) (readInt() + 10); print({sum}); }}");
    assert_eq!(outcome(Language::VypCode, &vypcode(&text)), Ok("10".repeat(50_000)));
}

#[test]
fn a_file_past_the_limit_is_refused_without_being_read_to_its_end() {
    assert!(matches!(quern::read_source(std::io::repeat(b' ')), Err(Error::TooLarge)));
    let outcome = Compiler::new().set_file("a", &" ".repeat(MAX_SOURCE_BYTES + 1), Language::Vc);
    assert_eq!(outcome.unwrap_err().exit_status(), 19);
}

#[test]
fn a_sum_past_the_limit_is_the_only_error_of_its_file() {
    let sum = "1+".repeat(375_000) + "1";
    let mut texts: Vec<_> = LANGUAGES
        .map(|(language, main, _, print)| {
            (language, main.replace("BODY", &print.replace("VALUE", &sum)))
        })
        .into();
    texts.push((Language::Vc, format!("int a = {sum}, b; int main() {{ return a + b; }}")));
    texts.push((
        Language::Vyp,
        format!("class A : Object {{ int a = {sum}; }} void main(void) {{ print((new A).a); }}"),
    ));
    for (language, text) in texts {
        let codes: Vec<_> = errors(language, &text).iter().map(|it| it.code).collect();
        assert_eq!(codes, ["too-long"], "{language:?}");
    }
}

#[test]
fn an_editor_gets_no_answers_inside_a_function_past_the_limit() {
    let text = format!("int main() {{ putInt({}1); }}", "1+".repeat(375_000));
    let mut compiler = Compiler::new();
    compiler.set_file("a", &text, Language::Vc).unwrap();
    let analysis = compiler.analysis("a").unwrap();
    assert_eq!(analysis.highlights(0..text.len()).unwrap(), []);
    assert_eq!(analysis.symbol_at(text.find("putInt").unwrap()).unwrap(), None);
}

#[test]
fn a_function_has_up_to_750_000_tokens_however_long_its_comments_are() {
    // There are nine tokens besides the empty statements.
    let function = |tokens: usize| {
        format!(
            "int main() {{ /*{}*/ {} return 0; }}",
            " x".repeat(1 << 20),
            ";".repeat(tokens - 9)
        )
    };
    assert_eq!(outcome(Language::Vc, &function(750_000)), Ok(String::new()));
    let too_long = function(750_001);
    assert_eq!(outcome(Language::Vc, &too_long), Err(19));
    for assignment in [Assignment::Scanner, Assignment::Checker] {
        assert_eq!(solve(assignment, "a", &too_long).unwrap_err().exit_status(), 19);
    }
}

#[test]
fn a_use_means_the_nearest_of_many_definitions_above_it() {
    // Only the redefinitions are errors if each use gets the `g` just above it.
    let text = each(
        300,
        "int g; int i#() { return g; } boolean g() { return true; } boolean b#() { return g(); }",
    );
    let found = errors(Language::Vc, &(text + "int main() { return 0; }"));
    assert_eq!(found.len(), 599);
    assert!(found.iter().all(|it| it.code == "duplicate-definition"));
}

#[test]
fn very_long_names_stay_apart_and_are_not_repeated_in_full() {
    let long = "N".repeat(20_000);
    let text = format!(
        "class {long}a : Object {{ int m(void) {{ return 1; }} }}
        class {long}b : Object {{ int m(void) {{ return 2; }} }}
        int {long}f({long}a it) {{ {} return it.m(); }}
        int {long}f({long}b it) {{ return it.m(); }}
        void main(void) {{
            print({long}f(new {long}a), {long}f(new {long}b), length((new {long}a).getClass()));
        }}",
        "if (it.m() == 0) { return 0; }".repeat(500)
    );
    let code = vypcode(&text);
    assert!(code.len() < 2_000_000, "{} bytes", code.len());
    assert_eq!(outcome(Language::Vyp, &text).unwrap(), "1220001");
    assert_eq!(outcome(Language::VypCode, &code).unwrap(), "1220001");
}

#[test]
fn long_lists_of_parameters_stay_apart_and_are_not_repeated_in_full() {
    let (params, args) = (each(2_000, "int p#, "), "0, ".repeat(2_000));
    let branches = each(500, "if (p#) { print(p#); }");
    let functions = format!(
        "void f({params} int last) {{ {branches} print(1); }} void f({params} string last) {{ print(2); }}"
    );
    let code = vypcode(&format!("{functions} void main(void) {{ f({args} 0); f({args} \"\"); }}"));
    assert!(code.len() < 1_000_000, "{} bytes", code.len());
    assert_eq!(outcome(Language::VypCode, &code).unwrap(), "12");

    let found = errors(Language::Vyp, &format!("{functions} void main(void) {{ f(); }}"));
    assert!(found[0].related[0].text.ends_with("int, …)`"));
}

#[test]
fn a_string_gets_at_most_a_hundred_errors() {
    let text = format!("void main(void) {{ print(\"{}\"); }}", "\\q".repeat(5_000));
    assert_eq!(errors(Language::Vyp, &text).len(), 100);
}

#[test]
fn a_long_ippecode_integer_keeps_its_digits() {
    let number = format!("-1{}{}", each(5_000, "#"), "0".repeat(9_000));
    assert_eq!(outcome(Language::IppeCode, &format!("PRINT {number}")), Ok(number));
}

#[test]
fn a_long_chain_of_constructors_runs_in_order_and_is_not_repeated_at_each_new() {
    let class = |number: usize| {
        let parent = number.checked_sub(1).map_or("Object".into(), |it| format!("C{it}"));
        format!(
            "class C{number} : {parent} {{
                int f{number} = say({number}); void C{number}(void) {{ print(\"c\"); }} }}"
        )
    };
    let text = format!(
        "{} int say(int n) {{ print(n); return n; }}
        void unused(void) {{ Object o; {} }}
        void main(void) {{ Object o; {} }}",
        (0..100).map(class).collect::<String>(),
        "o = new C99;".repeat(1_000),
        each(100, "o = new C#;"),
    );
    let expected: String = (1..=100).map(|depth| each(depth, "#c")).collect();
    let code = vypcode(&text);
    assert!(code.len() < 2_000_000, "{} bytes", code.len());
    assert_eq!(outcome(Language::Vyp, &text).unwrap(), expected);
    assert_eq!(outcome(Language::VypCode, &code).unwrap(), expected);
}

#[test]
fn a_file_of_too_many_definitions_is_refused() {
    assert_eq!(outcome(Language::Parl, &"fun ".repeat(150_000)), Err(19));
    assert_eq!(outcome(Language::Vc, &"int a;".repeat(150_001)), Err(19));
}
