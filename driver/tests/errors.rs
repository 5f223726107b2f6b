//! Each program in `tests/errors/` has a snapshot beside it: its messages, as a user sees them.
//!
//! To add one, write the program and run `INSTA_UPDATE=always cargo test --test errors`.

// The ban on files and the terminal is for the library, not for its tests.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]

#[path = "../../tests/common/mod.rs"]
mod common;

use common::Case;
use quern::{Compiler, Language, Style};

#[test]
fn messages_match_their_snapshots() {
    for case in Case::all("errors") {
        let report = case.compiler().check(&case.name).unwrap();
        let shown = format!("{}exit status {}", report.render(Style::Plain), report.exit_status());
        let mut settings = insta::Settings::new();
        settings.set_snapshot_path(case.path.parent().unwrap());
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        let name = case.path.file_stem().unwrap().to_str().unwrap();
        settings.bind(|| insta::assert_snapshot!(name, shown));
    }
}

/// A list holds programs with one mistake each, under headings such as `=== line 3, status 12: words`.
#[test]
fn one_mistake_gives_one_error_that_names_it() {
    for (language, list) in [
        (Language::Vyp, include_str!("mistakes/vyp.txt")),
        (Language::Vc, include_str!("mistakes/vc.txt")),
        (Language::Parl, include_str!("mistakes/parl.txt")),
    ] {
        for case in list.split("=== line ").skip(1) {
            let (heading, program) = case.split_once('\n').unwrap();
            let (place, words) = heading.trim_end().split_once(": ").unwrap();
            let mut compiler = Compiler::new();
            compiler.set_file("mistake", program, language).unwrap();
            let report = compiler.check("mistake").unwrap();
            let shown = report.render(Style::Plain);
            let [error] = report.diagnostics() else { panic!("{case}\n{shown}") };
            let found = format!("{}, status {}", error.primary.start.line, report.exit_status());
            assert!(found == place && shown.contains(words), "{case}\n{shown}");
        }
    }
}

#[test]
fn each_kind_of_line_end_gives_the_same_errors() {
    let program = "void main(void) {\n  do {\n    print(1);\n  } while (1);\n  int a = ;\n}\n";
    for line_end in ["\n", "\r\n", "\r"] {
        let mut compiler = Compiler::new();
        compiler.set_file("a", &program.replace('\n', line_end), Language::Vyp).unwrap();
        let report = compiler.check("a").unwrap();
        let lines: Vec<_> = report.diagnostics().iter().map(|it| it.primary.start.line).collect();
        assert_eq!(lines, [2, 5], "{line_end:?}");
    }
}
