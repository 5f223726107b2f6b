//! Classic mistakes in target code. Each file in `target_mistakes/` holds many small programs, and
//! its snapshot holds what a user sees on running them.
//!
//! To add one, append it and run `INSTA_UPDATE=always cargo test --test target_mistakes`.

use quern::{Compiler, Error, Language, Style};

#[test]
fn each_mistake_is_named_and_gives_at_most_one_error() {
    let sheets = [
        ("vypcode", Language::VypCode, include_str!("target_mistakes/vypcode.txt")),
        ("parir", Language::ParIr, include_str!("target_mistakes/parir.txt")),
        ("ippecode", Language::IppeCode, include_str!("target_mistakes/ippecode.txt")),
        ("xml", Language::IppeXml, include_str!("target_mistakes/xml.txt")),
    ];
    for (ending, language, sheet) in sheets {
        let mut shown = String::new();
        for case in sheet.split("=== ").skip(1) {
            let (title, text) = case.split_once('\n').unwrap();
            let messages = messages(&format!("a.{ending}"), text, language);
            assert!(!messages.is_empty(), "{title}");
            assert!(messages.matches("error[").count() <= 1, "{title}: {messages}");
            shown += &format!("=== {}\n{}\n\n", title.trim_end(), messages.trim_end());
        }
        insta::with_settings!(
            { snapshot_path => "target_mistakes", prepend_module_to_snapshot => false, omit_expression => true },
            { insta::assert_snapshot!(ending, shown) }
        );
    }
}

#[test]
fn each_repetition_of_a_label_points_at_its_first_definition() {
    for (language, text) in [
        (Language::VypCode, "LABEL a\n"),
        (Language::ParIr, ".main\n"),
        (Language::IppeCode, "LABEL @a\n"),
    ] {
        let mut compiler = Compiler::new();
        compiler.set_file("a", &text.repeat(3), language).unwrap();
        let report = compiler.check("a").unwrap();
        let firsts = report.diagnostics().iter().map(|it| it.related[0].start.line);
        assert_eq!(Vec::from_iter(firsts), [1, 1], "{report}");
    }
}

/// The report, or if that is empty, the warnings of the run and its failure.
fn messages(name: &str, text: &str, language: Language) -> String {
    let mut compiler = Compiler::new();
    compiler.set_file(name, text, language).unwrap();
    let mut shown = compiler.check(name).unwrap().render(Style::Plain);
    if !shown.is_empty() {
        return shown;
    }
    let (program, mut warnings) = (compiler.program(name).unwrap(), Vec::new());
    let outcome = program.runner().debug_output(&mut warnings).run();
    shown += str::from_utf8(&warnings).unwrap();
    if let Err(Error::Failed(failure)) = outcome {
        shown += &failure.render(Style::Plain);
    }
    shown
}
