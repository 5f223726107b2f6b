//! Each line of `repairs.txt` is a faulty program, in which `‹a|b›` marks text that the repair turns
//! from `a` into `b`. A line without that must get no repair. `⏎` ends a line, and `¦` is a `|`.

use quern_driver::{Compiler, Language, repairs};

#[test]
fn a_repair_leaves_a_program_without_problems() {
    let mut failures = Vec::new();
    for case in include_str!("repairs.txt").lines() {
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

/// An editor's questions about a definition that is still being typed, where `^` is the cursor.
#[test]
fn the_parser_keeps_half_typed_locals() {
    let class = "class Box : Object { int size; } void main(void)";
    for (language, text, expected) in [
        (Language::Vyp, format!("{class} {{ Box box = new Box, other = box.^ }}"), "size"),
        (Language::Vyp, format!("{class} {{ Box box = new ;\n box.^ }}"), "size"),
        (Language::Vyp, format!("{class} {{ for (int index = 0; ind^ }}"), "index"),
        (Language::Vyp, format!("{class} {{ for (int index = ; ; ) {{ ind^ }} }}"), "index"),
        (Language::Vyp, format!("{class} {{ print(1\n Box box;\n box.^ }}"), "size"),
        (Language::Vyp, format!("{class} {{ int alpha = 1 + , alto;\n alt^ }}"), "alto"),
        (Language::Vyp, format!("{class} {{ int zone; {{ int zoo[; }} zo^ }}"), "zone"),
        (Language::Vyp, "int f(int alpha, \n{ al^ }".to_owned(), "alpha"),
        (Language::Parl, "let alpha = 1;\n__print al^;".to_owned(), "alpha"),
        (Language::Parl, "fun f(alpha:int) { return al^".to_owned(), "alpha"),
        (Language::Vc, "int main() { float ratio = 1, half = rat^ / }".to_owned(), "ratio"),
        (Language::Parl, "let total:int = 1 + ;\n__print tot^".to_owned(), "total"),
        (Language::Parl, "for (let row:int = 0; ro^".to_owned(), "row"),
    ] {
        let mut compiler = Compiler::new();
        compiler.set_file("a", &text.replace('^', ""), language).unwrap();
        let found =
            compiler.analysis("a").unwrap().completions(text.find('^').unwrap(), 1).unwrap();
        assert!(found.first().is_some_and(|it| it.name == expected), "{text}: {found:?}");
    }
}
