//! The formatter. Each program in `tests/format/` has a snapshot beside it: its formatted text.

// The ban on files and the terminal is for the library, not for its tests.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

#[path = "../../tests/common/mod.rs"]
mod common;

use common::Case;
use quern_driver::{Compiler, Error, Language, blank_changes, format};

fn formatted(text: &str, language: Language) -> Result<String, Error> {
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, language)?;
    format(&compiler, "a")
}

#[test]
fn layouts_match_their_snapshots() {
    for case in Case::all("format") {
        let text = format(&case.compiler(), &case.name).unwrap();
        let language = Language::detect(&case.path, "").unwrap();
        assert_eq!(formatted(&text, language).unwrap(), text);
        assert!(text.lines().all(|line| line.len() <= 100));

        let mut edited = case.text.clone();
        for (range, blanks) in blank_changes(&case.text, &text).into_iter().rev() {
            edited.replace_range(range, blanks);
        }
        assert_eq!(edited, text);
        insta::with_settings!({snapshot_path => case.path.parent().unwrap(), prepend_module_to_snapshot => false, omit_expression => true}, {
            insta::assert_snapshot!(case.path.file_stem().unwrap().to_str().unwrap(), text);
        });
    }
}

#[test]
fn line_ends_and_a_byte_order_mark_stay() {
    for end in ["\n", "\r\n", "\r"] {
        let text = "\u{feff}// a\n\n\n__print 1;__print 2;".replace('\n', end);
        let expected = "\u{feff}// a\n\n__print 1;\n__print 2;\n".replace('\n', end);
        assert_eq!(formatted(&text, Language::Parl).unwrap(), expected);
    }
}

#[test]
fn a_file_may_hold_no_token() {
    assert_eq!(formatted(" \n\n", Language::Parl).unwrap(), "");
    assert_eq!(formatted("\n  /* a */ // b  ", Language::Vc).unwrap(), "/* a */ // b  \n");
}

#[test]
fn only_lexical_and_syntax_errors_are_in_the_way() {
    let status = |text| formatted(text, Language::Vyp).map_err(|error| error.exit_status());
    assert_eq!(status("int f(void){return x;}").unwrap(), "int f(void) {\n    return x;\n}\n");
    assert_eq!(status("int f(void){return x#;}"), Err(11));
    assert_eq!(status("int f(void){return x}"), Err(12));
    assert_eq!(status("class A:Object{int x;"), Err(12));
}

#[test]
fn the_deepest_and_longest_programs_are_formatted() {
    let nested = format!(
        "{}x={}1{};{}",
        "if(x){".repeat(990),
        "(1+".repeat(990),
        ")".repeat(990),
        "}".repeat(990)
    );
    let chained = "if(x){}else ".repeat(20_000) + "x=x" + &"+x".repeat(100_000) + ";";
    for body in [nested, chained] {
        let text = formatted(&format!("void main(void){{{body}}}"), Language::Vyp).unwrap();
        assert!(text.lines().all(|line| line.len() <= 100));
        assert_eq!(formatted(&text, Language::Vyp).unwrap(), text);
    }
}
