//! Deep input is refused, and long input is ordinary.

use quern::{Compiler, Error, Language, MAX_SOURCE_BYTES};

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
    let each = |code: &str| (0..4_000).map(|it| code.replace('#', &it.to_string())).collect();
    let [define, change, add]: [String; 3] = [
        "int v# = step + #;",
        "if (v# > turn) { int big = v# > 9 && turn; v# = v# + big * step; }",
        "sum = sum + v#;",
    ]
    .map(each);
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
