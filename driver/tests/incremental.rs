//! Edits a program, and asserts on how many items each step ran again.

use quern::{Compiler, Language};

const SHAPES: &str = r#"
class Shape : Object {
    int size;
    int area(void) { return this.size; }
    int twice(void) { return 2 * this.area(); }
}
class Square : Shape {
    int area(void) { return this.size * this.size; }
}
class Counter : Object {
    int count;
    void tick(void) { this.count = this.count + 1; }
}
int double(int n) { return n + n; }
string double(string s) { return s + s; }
int square(int n) { return n * n; }
int fourth(int n) { return square(square(n)); }
int measure(void) { Shape s = new Square; s.size = 3; return s.twice(); }
void count(void) { Counter c = new Counter; c.tick(); }
void main(void) { count(); print(fourth(2), measure(), double(1)); }
"#;

/// The counts for parse, resolve, layout, infer, lower and emit.
type Counts = [usize; 6];

/// Builds `text`, makes the replacements in turn, and counts the work of one more build.
fn redone(language: Language, text: &str, replacements: &[(&str, &str)]) -> Counts {
    let mut compiler = Compiler::new();
    let mut build = |text: &str| {
        compiler.set_file("a", text, language).unwrap();
        compiler.program("a").unwrap();
        let ran = compiler.take_executed();
        [ran.parse, ran.resolve, ran.layout, ran.infer, ran.lower, ran.emit]
    };
    build(text);
    build(&replacements.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "no {old:?} to replace");
        text.replacen(old, new, 1)
    }))
}

fn redone_in_shapes(replacements: &[(&str, &str)]) -> Counts {
    redone(Language::Vyp, SHAPES, replacements)
}

#[test]
fn a_changed_body_redoes_only_that_function() {
    assert_eq!(redone_in_shapes(&[("n * n", "n * n + 1")]), [1, 1, 0, 1, 1, 1]);
    assert_eq!(redone_in_shapes(&[("2 * this", "3 * this")]), [1, 1, 0, 1, 1, 1]);
}

#[test]
fn half_typed_code_is_checked_alone() {
    let mut compiler = Compiler::new();
    let mut check = |body: &str| {
        compiler.set_file("a", &SHAPES.replace("return n * n;", body), Language::Vyp).unwrap();
        assert!(compiler.check("a").unwrap().has_errors());
        let ran = compiler.take_executed();
        [ran.parse, ran.layout]
    };
    check("return n *");
    for body in ["return n * m;", "if (n) {", "return n; }", "return \"n;", "return \"n\";"] {
        assert_eq!(check(body), [1, 0], "{body}");
    }
}

#[test]
fn a_body_that_optimises_to_the_same_code_is_not_emitted_again() {
    let text = "void main(void) { print(2 + 3); }";
    assert_eq!(redone(Language::Vyp, text, &[("2 + 3", "1 + 4")]), [1, 1, 0, 1, 1, 0]);
}

#[test]
fn the_sign_of_a_zero_is_a_change() {
    let text = "void main(void) { print(+0.0); }";
    assert_eq!(redone(Language::Vyp, text, &[("+0.0", "-0.0")]), [1, 1, 0, 1, 1, 1]);
}

#[test]
fn a_comment_between_items_redoes_nothing() {
    assert_eq!(redone_in_shapes(&[("class Shape", "// Shapes.\n\nclass Shape")]), [0; 6]);
}

#[test]
fn a_comment_in_an_item_redoes_nothing_after_parse() {
    assert_eq!(redone_in_shapes(&[("n * n", "n /* times */\n * n")]), [1, 0, 0, 0, 0, 0]);
    assert_eq!(redone_in_shapes(&[("int size", "int /* side */ size")]), [1, 0, 0, 0, 0, 0]);
}

#[test]
fn moving_a_function_an_overload_or_a_method_redoes_nothing() {
    for (moved, before) in [
        ("int square(int n) { return n * n; }", "class Shape"),
        ("string double(string s) { return s + s; }", "int double"),
        ("int twice(void) { return 2 * this.area(); }", "int area"),
    ] {
        assert_eq!(
            redone_in_shapes(&[(moved, ""), (before, &format!("{moved} {before}"))]),
            [0; 6]
        );
    }
}

#[test]
fn a_changed_signature_redoes_the_function_and_its_callers() {
    // `measure` and `main`; the result of `main` is the same tree with another type in it.
    let replacements =
        [("int measure", "string measure"), ("return s.twice()", "return (string) s.twice()")];
    assert_eq!(redone_in_shapes(&replacements), [1, 1, 0, 2, 2, 2]);
    // `square` and `fourth`, but not `main`, which calls `fourth`.
    let replacements =
        [("square(int n)", "square(int n, int m)"), ("square(square(n))", "square(n, n)")];
    assert_eq!(redone_in_shapes(&replacements), [2, 2, 0, 2, 2, 2]);
}

#[test]
fn a_changed_method_signature_spares_the_users_of_other_members() {
    let replacements = [("twice(void)", "twice(int n)"), ("s.twice()", "s.twice(1)")];
    assert_eq!(redone_in_shapes(&replacements), [2, 2, 2, 2, 2, 2]);
}

#[test]
fn a_new_field_lays_out_only_its_class_and_the_descendants() {
    // Code names its fields by symbol, so no user has to be compiled again.
    assert_eq!(redone_in_shapes(&[("int size;", "int colour; int size;")]), [1, 1, 2, 1, 0, 0]);
}

#[test]
fn a_new_field_with_an_initialiser_also_redoes_those_who_make_the_objects() {
    // The initialiser itself, and `measure`.
    assert_eq!(redone_in_shapes(&[("int size;", "int colour = 7; int size;")]), [1, 1, 2, 1, 2, 2]);
}

#[test]
fn items_that_a_comment_hides_for_a_while_are_not_compiled_again() {
    let text = "int one(void) { return 1; } class A : Object { int two(void) { return 2; } }
        void main(void) { print(one(), (new A).two()); }";
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, Language::Vyp).unwrap();
    compiler.target_code("a").unwrap();
    for hiding in ["/*", "/* still typing", "/* done */ /*"] {
        compiler.set_file("a", &format!("{hiding} {text}"), Language::Vyp).unwrap();
        assert!(compiler.check("a").unwrap().has_errors());
    }
    compiler.take_executed();
    compiler.set_file("a", &format!("/* done */ {text}"), Language::Vyp).unwrap();
    compiler.target_code("a").unwrap();
    assert_eq!(compiler.take_executed(), quern::Executed::default());
}

#[test]
fn a_new_unused_function_redoes_no_other_body() {
    let spare = "int spare(void) { return 1; } int square";
    assert_eq!(redone_in_shapes(&[("int square", spare)]), [1, 1, 0, 1, 1, 1]);
    let spare = "int absent(void) { return 1; } int area";
    assert_eq!(redone_in_shapes(&[("int area", spare)]), [1, 1, 2, 1, 1, 1]);
}

const TALLY: &str = "
int total, weights[2] = {1, 2};
int weigh(int n) { return n * weights[1]; }
void add(int n) { total = total + weigh(n); }
void show() { putIntLn(total); }
int main() { add(1); show(); }
";

#[test]
fn a_vc_body_or_initialiser_is_redone_alone() {
    assert_eq!(redone(Language::Vc, TALLY, &[("n * w", "n + w")]), [1, 1, 0, 1, 1, 1]);
    assert_eq!(redone(Language::Vc, TALLY, &[("{1, 2}", "{1, 3}")]), [1, 1, 0, 1, 1, 1]);
}

#[test]
fn a_vc_global_of_another_type_redoes_its_users() {
    let text = "int a; int b; void f() { putFloat(a); } void g() { putFloat(b); } int main() {}";
    // The global itself has no code.
    assert_eq!(redone(Language::Vc, text, &[("int a", "float a")]), [1, 1, 0, 2, 1, 1]);
}

#[test]
fn moving_a_vc_function_matters_only_to_those_who_lose_sight_of_it() {
    let show = "void show() { putIntLn(total); }";
    let moved_up = [(show, ""), ("int weigh", &*format!("{show} int weigh"))];
    assert_eq!(redone(Language::Vc, TALLY, &moved_up), [0; 6]);

    let mut compiler = Compiler::new();
    compiler.set_file("a", TALLY, Language::Vc).unwrap();
    assert!(!compiler.check("a").unwrap().has_errors());
    compiler.take_executed();
    compiler.set_file("a", &(TALLY.replace(show, "") + show), Language::Vc).unwrap();
    assert_eq!(compiler.check("a").unwrap().diagnostics()[0].course_code, Some(5));
    let ran = compiler.take_executed();
    assert_eq!([ran.parse, ran.resolve, ran.infer], [0, 1, 1]);
}

const SKETCH: &str = "
let side:int = 3;
fun area(n:int) -> int { return n * n; }
__print area(side);
fun twice(n:int) -> int { return n + n; }
__print twice(side);
";

#[test]
fn a_parl_function_and_the_top_level_are_redone_apart() {
    assert_eq!(redone(Language::Parl, SKETCH, &[("n * n", "n * n * n")]), [1, 1, 0, 1, 1, 1]);
    assert_eq!(redone(Language::Parl, SKETCH, &[("= 3", "= 4")]), [1, 1, 0, 1, 1, 1]);
}

#[test]
fn a_parl_function_moves_among_the_statements_for_one_parse() {
    let area = "fun area(n:int) -> int { return n * n; }";
    let moved = [(area, ""), ("let side", &*format!("{area} let side"))];
    assert_eq!(redone(Language::Parl, SKETCH, &moved), [1, 0, 0, 0, 0, 0]);
}
