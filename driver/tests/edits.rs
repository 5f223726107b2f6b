//! After any sequence of edits, a `Compiler` answers as a fresh one does.

// The ban on files and the terminal is for the library, not for its tests.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../../benches/generate/mod.rs"]
mod generate;

use std::ops::Range;

use common::Case;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use quern_driver::{Compiler, Engine, Error, Execution, Language, Program, Settings, Stop};

#[test]
fn edited_programs_compile_as_fresh_ones_do() {
    let cases = ["programs", "errors"].into_iter().flat_map(Case::all);
    for (seed, case) in (0..).zip(cases) {
        edit_at_random(case, seed, 4);
    }
}

#[test]
fn so_does_one_large_enough_for_several_threads() {
    let name = "large.vyp";
    edit_at_random(
        Case { path: name.into(), name: name.into(), text: generate::program(300) },
        0,
        2,
    );
}

const FAMILY: &str = r#"
class Base : Object {
    int size;
    int area(void) { return this.size; }
}
class Middle : Base { int twice(void) { return 2 * this.area(); } }
class Leaf : Middle {}
int square(int n) { int product = n * n; return product; }
int measure(Middle it) { return square(it.twice() + it.area()); }
void main(void) { print(measure(new Leaf)); }
"#;

#[test]
fn so_does_a_family_of_classes() {
    let name = "family.vyp";
    edit_at_random(Case { path: name.into(), name: name.into(), text: FAMILY.to_owned() }, 0, 100);
}

#[test]
fn a_class_reaches_those_who_get_its_objects_without_naming_it() {
    let text = "class A : Object { int f(void) { return 1; } } class AB : Object { string f(void) { return \"\"; } }
        class C : A {} C make(void) { return new C; } void main(void) { int n = make().f(); }";
    type_and_delete(Language::Vyp, text, " {} C make", "B");
}

#[test]
fn a_field_may_move_past_a_method_that_reads_it() {
    let mut compiler = Compiler::new();
    for fields in ["int a; int f(void) { return this.a; }", "int f(void) { return this.a; } int a;"]
    {
        let (text, mut fresh) =
            (format!("class A : Object {{ {fields} }} void main(void) {{}}"), Compiler::new());
        compiler.set_file("a", &text, Language::Vyp).unwrap();
        fresh.set_file("a", &text, Language::Vyp).unwrap();
        assert_eq!(answers(&compiler, "a"), answers(&fresh, "a"));
    }
}

#[test]
fn half_typed_bodies_compile_as_fresh_ones_do() {
    for typed in [
        r#"if (n > 0) { print("}", square(n - 1)); } else { /* { */ n = 0; } // }"#,
        "} int inner(int n) { Base b = new Leaf; class X ",
    ] {
        type_and_delete(Language::Vyp, FAMILY, "int product", typed);
        type_and_delete(Language::Vyp, FAMILY, "return 2", typed);
    }
}

#[test]
fn a_new_definition_reaches_those_who_spell_its_name() {
    for (before, typed) in [
        ("int square", "int product(void) { return 1; } "),
        ("int square", "int other, product; "),
        ("int measure", "int square(int n) { return n; } "),
        ("int n)", "int m, "),
        ("(int n)", "d"),
        ("int twice", "private int area(void) { return 1; } "),
        ("int area", "int twice(void) { return 1; } "),
        ("int size", "private "),
    ] {
        type_and_delete(Language::Vyp, FAMILY, before, typed);
    }
}

#[test]
fn an_ancestor_reaches_those_who_do_not_name_it() {
    for (before, typed) in [
        ("int area", "void Base(void) { this.size = 1; } "),
        ("int area", "int colour = 7; "),
        (";\n    int area", " = 3"),
        (" : Object", "ment"),
    ] {
        type_and_delete(Language::Vyp, FAMILY, before, typed);
    }
}

#[test]
fn globals_and_statements_outside_functions_can_be_typed() {
    let vc = "int a; int f() { return a; } int g() { return f() + b; } int b; int main() { g(); }";
    type_and_delete(Language::Vc, vc, "int g", "float b = 2, f; ");
    type_and_delete(Language::Vc, &vc.replace("+ b", ""), "; int f", " = 1");
    let parl = "let a:int = 1; fun f(n:int) -> int { return n; } __print f(a);";
    type_and_delete(Language::Parl, parl, "__print", "fun g() -> int { return f(2); } a = g(); ");
}

/// Types in front of `before` one key at a time, and takes it all back the same way.
fn type_and_delete(language: Language, text: &str, before: &str, typed: &str) {
    let (start, end) = text.split_at(text.find(before).unwrap());
    let mut compiler = Compiler::new();
    // Then all at once, as what the keys in between reach can hide what the whole edit misses.
    for length in (0..typed.len()).chain((0..=typed.len()).rev()).chain([typed.len(), 0]) {
        let text = [start, &typed[..length], end].concat();
        let mut fresh = Compiler::new();
        compiler.set_file("a", &text, language).unwrap();
        fresh.set_file("a", &text, language).unwrap();
        assert_eq!(answers(&compiler, "a"), answers(&fresh, "a"), "for:\n{text}");
    }
}

fn edit_at_random(case: Case, seed: u64, sequences: u32) {
    let config = Config {
        cases: sequences,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    };
    let name = &case.name;
    let outcome = TestRunner::new(config).run(&prop::collection::vec(edit(), 4..12), |edits| {
        let mut compiler = case.compiler();
        let mut versions = vec![case.text.clone()];
        _ = answers(&compiler, name);
        for edit in edits {
            let text = edit.apply(&versions);
            compiler.edit_file(name, 0..compiler.text(name).unwrap().len(), &text).unwrap();
            let mut fresh = case.compiler();
            fresh.edit_file(name, 0..case.text.len(), &text).unwrap();
            prop_assert_eq!(answers(&compiler, name), answers(&fresh, name), "for:\n{}", text);
            versions.push(text);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{name}: {error}"));
}

/// The diagnostics, the target code or why there is none, and how a run begins.
fn answers(compiler: &Compiler, name: &str) -> (String, Result<String, String>, Option<String>) {
    let code = compiler.target_code(name);
    assert!(
        !matches!(code, Err(Error::Internal(_))),
        "{code:?} for:\n{}",
        compiler.text(name).unwrap()
    );
    let report = compiler.check(name).unwrap();
    let run = (!report.has_errors()).then(|| start_of_run(&compiler.program(name).unwrap()));
    (format!("{report:?}"), code.map_err(|error| error.to_string()), run)
}

/// An edited program may never end, so it gets a little fuel.
fn start_of_run(program: &Program) -> String {
    let settings = Settings { engine: Engine::Vm, max_memory: 8 << 20, ..Settings::default() };
    let mut execution = Execution::start(program, &settings).unwrap();
    execution.feed(b"3\n4\n5\n");
    execution.close_input();
    let ending = match execution.run(20_000) {
        Stop::Failed(error) => error.to_string(),
        stop => format!("{stop:?}"),
    };
    let output = String::from_utf8_lossy(&execution.take_output()).into_owned();
    format!("{output}\n{ending} after {}", execution.fuel_used())
}

#[derive(Clone, Debug)]
enum Edit {
    Delete(Piece, Index),
    Duplicate(Piece, Index),
    Swap(Piece, Index, Index),
    Move(Index, Index),
    /// Puts the lines from one to another in a comment, which may be left open.
    CommentOut(Index, Index, bool),
    /// Gives a class as its parent the name of another.
    Reparent(Index, Index),
    /// Puts this behind a piece.
    Append(Piece, Index, String),
    /// Changes a word wherever it stands.
    Rename(Index),
    Undo,
    Restore,
}

/// Found without a parser, so that they serve every language.
#[derive(Clone, Copy, Debug)]
enum Piece {
    Word,
    Number,
    Line,
    /// A line that is not indented, with the indented or closing ones after it.
    Item,
}

fn edit() -> impl Strategy<Value = Edit> {
    let piece = || prop::sample::select(&[Piece::Word, Piece::Number, Piece::Line, Piece::Item]);
    let at = any::<Index>;
    prop_oneof![
        2 => (piece(), at()).prop_map(|(piece, at)| Edit::Delete(piece, at)),
        2 => (piece(), at()).prop_map(|(piece, at)| Edit::Duplicate(piece, at)),
        3 => (piece(), at(), at()).prop_map(|(piece, a, b)| Edit::Swap(piece, a, b)),
        1 => (at(), at()).prop_map(|(a, b)| Edit::Swap(Piece::Item, a, b)),
        2 => (at(), "[0-9]").prop_map(|(at, digit)| Edit::Append(Piece::Number, at, digit)),
        1 => (at(), "\n|// é\n").prop_map(|(at, line)| Edit::Append(Piece::Line, at, line)),
        2 => (piece(), at(), r#"[{}();"\\\r]|/\*|\*/|//|.{1,4}"#)
            .prop_map(|(piece, at, noise)| Edit::Append(piece, at, noise)),
        3 => (at(), at()).prop_map(|(item, to)| Edit::Move(item, to)),
        3 => (at(), at(), any::<bool>()).prop_map(|(a, b, is_closed)| Edit::CommentOut(a, b, is_closed)),
        2 => (at(), at()).prop_map(|(class, parent)| Edit::Reparent(class, parent)),
        2 => at().prop_map(Edit::Rename),
        2 => Just(Edit::Undo),
        4 => Just(Edit::Restore),
    ]
}

impl Edit {
    /// The text that follows these versions.
    fn apply(&self, versions: &[String]) -> String {
        let mut text = versions[versions.len() - 1].clone();
        match self {
            Edit::Delete(piece, at) => text.replace_range(piece.pick(&text, at), ""),
            Edit::Duplicate(piece, at) => {
                let range = piece.pick(&text, at);
                let copy = text[range.clone()].to_owned();
                text.insert_str(range.end, &copy);
            }
            Edit::Swap(piece, a, b) => {
                let mut ranges = [a, b].map(|at| piece.pick(&text, at));
                ranges.sort_by_key(|range| range.start);
                let [first, second] = ranges.clone().map(|range| text[range].to_owned());
                text.replace_range(ranges[1].clone(), &first);
                text.replace_range(ranges[0].clone(), &second);
            }
            Edit::Append(piece, at, more) => text.insert_str(piece.pick(&text, at).end, more),
            Edit::Move(item, to) => {
                let moved: String = text.drain(Piece::Item.pick(&text, item)).collect();
                text.insert_str(Piece::Item.pick(&text, to).end, &moved);
            }
            Edit::CommentOut(a, b, is_closed) => {
                let [a, b] = [a, b].map(|at| Piece::Line.pick(&text, at).start);
                text.insert_str(a.max(b), if *is_closed { "*/" } else { "" });
                text.insert_str(a.min(b), "/*");
            }
            Edit::Reparent(class, parent) => {
                let words = Piece::Word.all(&text);
                let headers: Vec<_> =
                    words.windows(3).filter(|it| &text[it[0].clone()] == "class").collect();
                if !headers.is_empty() {
                    let name = text[parent.get(&headers)[1].clone()].to_owned();
                    text.replace_range(class.get(&headers)[2].clone(), &name);
                }
            }
            Edit::Rename(at) => {
                let word = text[Piece::Word.pick(&text, at)].to_owned();
                for range in Piece::Word.all(&text).into_iter().rev() {
                    if text[range.clone()] == word {
                        text.insert(range.end, 'q');
                    }
                }
            }
            Edit::Undo => text.clone_from(&versions[versions.len().saturating_sub(2)]),
            Edit::Restore => text.clone_from(&versions[0]),
        }
        text
    }
}

impl Piece {
    fn pick(self, text: &str, at: &Index) -> Range<usize> {
        let all = self.all(text);
        if all.is_empty() { 0..0 } else { at.get(&all).clone() }
    }

    fn all(self, text: &str) -> Vec<Range<usize>> {
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        let chunks = text.as_bytes().chunk_by(|a, b| match self {
            Piece::Word | Piece::Number => in_word(a) == in_word(b),
            Piece::Line => *a != b'\n',
            Piece::Item => *a != b'\n' || b.is_ascii_whitespace() || *b == b'}',
        });
        let (mut ranges, mut start) = (Vec::new(), 0);
        for chunk in chunks {
            let is_wanted = match self {
                Piece::Word => chunk[0].is_ascii_alphabetic(),
                Piece::Number => chunk[0].is_ascii_digit(),
                Piece::Line | Piece::Item => true,
            };
            if is_wanted {
                ranges.push(start..start + chunk.len());
            }
            start += chunk.len();
        }
        ranges
    }
}
