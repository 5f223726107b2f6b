//! The library's promises about files, edits and programs.

use std::ops::Range;
use std::thread;

use quern::{Compiler, Error, Executed, Language, Program};

const ONE: &str = "void main(void) { print(1, \"é\"); }";

fn compiler_with(text: &str) -> Compiler {
    let mut compiler = Compiler::new();
    compiler.set_file("a.vyp", text, Language::Vyp).unwrap();
    compiler
}

fn output_of(program: &Program) -> String {
    let mut output = Vec::new();
    program.runner().output(&mut output).run().unwrap();
    String::from_utf8(output).unwrap()
}

#[test]
fn a_program_outlives_edits_and_its_compiler_on_another_thread() {
    let mut compiler = compiler_with(ONE);
    let old = compiler.program("a.vyp").unwrap();
    compiler.edit_file("a.vyp", 24..25, "2").unwrap();
    let new = thread::spawn(move || compiler.program("a.vyp")).join().unwrap().unwrap();
    assert_eq!(thread::spawn(move || output_of(&old)).join().unwrap(), "1é");
    assert_eq!(output_of(&new), "2é");
}

#[test]
fn setting_the_same_text_runs_nothing() {
    let mut compiler = compiler_with(ONE);
    compiler.program("a.vyp").unwrap();
    assert_ne!(compiler.take_executed(), Executed::default());
    compiler.set_file("a.vyp", ONE, Language::Vyp).unwrap();
    compiler.program("a.vyp").unwrap();
    assert_eq!(compiler.take_executed(), Executed::default());
}

#[test]
fn a_bad_edit_changes_nothing() {
    let mut compiler = compiler_with(ONE);
    let inside_a_character = ONE.find('é').unwrap() + 1;
    for range in [0..ONE.len() + 1, 0..inside_a_character, Range { start: 2, end: 1 }] {
        assert!(matches!(compiler.edit_file("a.vyp", range, ""), Err(Error::InvalidEdit(_))));
    }
    assert_eq!(compiler.text("a.vyp").unwrap(), ONE);
}

#[test]
fn a_removed_file_leaves_nothing_behind() {
    let mut compiler = compiler_with(ONE);
    compiler.program("a.vyp").unwrap();
    compiler.remove_file("a.vyp").unwrap();
    compiler.set_file("b.vyp", "void main(void) { print(2); }", Language::Vyp).unwrap();
    assert!(matches!(compiler.check("a.vyp"), Err(Error::UnknownFile(_))));
    assert_eq!(output_of(&compiler.program("b.vyp").unwrap()), "2");
}

#[test]
fn results_can_be_shared_between_threads() {
    let compiler = compiler_with(ONE);
    let (program, report) = (compiler.program("a.vyp").unwrap(), compiler.check("a.vyp").unwrap());
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| assert_eq!((&*output_of(&program), report.exit_status()), ("1é", 0)));
        }
    });
}

#[test]
fn every_prefix_of_a_program_gets_an_answer_in_every_language() {
    let text = include_str!("../examples/collatz.vyp");
    let mut compiler = Compiler::new();
    for language in [Language::Vyp, Language::VypCode] {
        for (end, _) in text.char_indices() {
            compiler.set_file("a", &text[..end], language).unwrap();
            match compiler.program("a") {
                Ok(_) => {}
                Err(Error::Rejected(report)) => assert_ne!(report.to_string(), ""),
                Err(error) => panic!("{error}, for:\n{}", &text[..end]),
            }
        }
    }
}
