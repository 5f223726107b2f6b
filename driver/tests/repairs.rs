//! Each line of `repairs.txt` is a faulty program, in which `‹a|b›` marks text that the repair turns
//! from `a` into `b`. A line without that must get no repair. `⏎` ends a line, and `¦` is a `|`.

use quern_driver::{Compiler, Language, repairs};

#[test]
fn a_repair_leaves_a_program_without_problems() {
    let mut failures = Vec::new();
    for case in
        include_str!("repairs.txt").lines().chain(include_str!("target_repairs.txt").lines())
    {
        let (ending, marked) = case.split_once(": ").unwrap();
        let [faulty, mended] = [1, 2].map(|side| {
            let parts: Vec<&str> = marked.split(['‹', '|', '›']).collect();
            let text = if let [before, _, _, after] = parts[..] {
                [before, parts[side], after].concat()
            } else {
                marked.to_owned()
            };
            text.replace('⏎', "\n").replace('¦', "|")
        });
        let mut compiler = Compiler::new();
        compiler
            .set_file("a", &faulty, Language::detect(format!("a.{ending}"), "").unwrap())
            .unwrap();
        let report = compiler.check("a").unwrap();
        if let Some(repair) = repairs(&compiler, "a", &report.diagnostics()[0]).first() {
            compiler.edit_file("a", repair.range.clone(), &repair.text).unwrap();
        }
        let found = compiler.text("a").unwrap();
        if found != mended
            || compiler.check("a").unwrap().diagnostics().is_empty() == (faulty == mended)
        {
            failures.push(format!("{case}\nbecomes {found}\n{report}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn several_mistakes_are_repaired_one_after_the_other() {
    for (language, text) in [
        (Language::Vyp, "void main(void) { bool b = true; if (b and b and b) { b++; } }"),
        (
            Language::Vyp,
            "void main(void) { int total, count; print('a', 'b');\nprint(totl, cuont); }",
        ),
        (Language::Parl, "fun f(int a, int b) int { return a; }"),
    ] {
        let mut compiler = Compiler::new();
        compiler.set_file("a", text, language).unwrap();
        while let Some(error) = compiler.check("a").unwrap().diagnostics().first() {
            let repair = repairs(&compiler, "a", error).pop();
            let repair = repair.unwrap_or_else(|| panic!("{}", compiler.text("a").unwrap()));
            compiler.edit_file("a", repair.range, &repair.text).unwrap();
        }
    }
}
