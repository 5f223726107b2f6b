//! What the playground and the language server show: listings, graphs, work, and names.

use quern_driver::listing::{flow_graphs, stage_lines, target_lines};
use quern_driver::{Compiler, Language, Stage, SymbolKind, lookup, observe_work};

const PROGRAM: &str = "class Box : Object {
    int size;
}
int triple(int n) {
    return n * 3;
}
void main(void) {
    while (readInt()) { print(triple(1)); }
}";

fn compiler(text: &str, language: Language) -> Compiler {
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, language).unwrap();
    compiler
}

#[test]
fn each_stage_says_where_its_lines_came_from() {
    let compiler = compiler(PROGRAM, Language::Vyp);
    for (stage, code, line) in [
        (Stage::Tokens, "Star", 5),
        (Stage::Ast, "(* n 3)", 5),
        (Stage::Hir, "(* n#0 3)", 5),
        (Stage::Layout, "int size", 2),
        (Stage::Mir, "v0 * 3", 5),
        (Stage::Bytecode, "MulConst", 5),
    ] {
        let lines = stage_lines(&compiler, "a", stage).unwrap();
        let shown = compiler.show("a", stage).unwrap();
        assert!(lines.iter().map(|it| &it.text).eq(shown.lines()), "{stage:?}");
        let found = lines.iter().find(|it| it.text.contains(code)).unwrap();
        assert_eq!(found.source_line, Some(line), "{stage:?}");
    }
}

#[test]
fn hir_shows_the_length_of_an_array_result() {
    let compiler = compiler("fun same(a:int[2]) -> int[2] { return a; }", Language::Parl);
    let shown = compiler.show("a", Stage::Hir).unwrap();
    assert!(shown.contains("function same(a#0: int[2]) -> int[2]\n"), "{shown}");
}

#[test]
fn ippecode_is_linked_with_its_xml() {
    let compiler = compiler("# one\nMOV a 1\n\nRETURN\nPRINT a", Language::IppeCode);
    let lines = target_lines(&compiler, "a", "a").unwrap();
    let elements = lines.iter().filter(|it| it.text.contains("<tac"));
    assert_eq!(elements.map(|it| it.source_line).collect::<Vec<_>>(), [2, 4, 5].map(Some));
}

#[test]
fn a_graph_has_each_block_with_its_label_and_its_jumps() {
    let graphs = flow_graphs(&compiler(PROGRAM, Language::Vyp), "a").unwrap();
    assert_eq!(
        graphs.iter().map(|it| it.heading.source_line).collect::<Vec<_>>(),
        [4, 7].map(Some)
    );
    for (index, block) in graphs[1].blocks.iter().enumerate() {
        assert_eq!(block.lines[0].text, format!("b{index}:"));
        let exit = &block.lines.last().unwrap().text;
        assert!(block.successors.iter().all(|to| exit.contains(&format!("b{to}"))), "{exit}");
    }
    assert!(graphs[1].blocks.iter().any(|block| block.successors.len() == 2));
}

#[test]
fn work_is_put_down_to_its_item() {
    let mut compiler = compiler(PROGRAM, Language::Vyp);
    compiler.target_code("a").unwrap();
    let text = PROGRAM.replace("n * 3", "n * 4").replace("int size", "string size");
    compiler.set_file("a", &text, Language::Vyp).unwrap();
    let work = observe_work(&compiler, "a", || drop(compiler.target_code("a"))).unwrap();
    let counts =
        work.iter().map(|it| (&*it.name, it.executed.parse, it.executed.layout, it.executed.emit));
    assert_eq!(
        counts.collect::<Vec<_>>(),
        [("class Box", 0, 1, 0), ("Box.size", 1, 0, 0), ("triple", 1, 0, 1), ("main", 0, 0, 0)]
    );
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
        let compiler = compiler(&text.replace('^', ""), language);
        let found =
            compiler.analysis("a").unwrap().completions(text.find('^').unwrap(), 1).unwrap();
        assert!(found.first().is_some_and(|it| it.name == expected), "{text}: {found:?}");
    }
}

#[test]
fn names_in_target_code_lead_to_their_definitions_and_uses() {
    let vypcode =
        "ALIAS FP $7\nCONSTANT FP 2\nSET [$FP-1], FP # $FP\nSET $0, \"f\"\nCALL [$SP], f\nLABEL f";
    let xml = r#"<tac opcode="JUMP"><dst type="label">@f</dst></tac><!-- @f --><tac opcode='LABEL'><dst type="label"> @f </dst></tac>"#;
    for (language, text, asked, defined, uses) in [
        (Language::VypCode, vypcode, "$FP-1", "FP $7", 2),
        (Language::VypCode, vypcode, "FP #", "FP 2", 2),
        (Language::VypCode, vypcode, "\"f\"", "f", 3),
        (Language::ParIr, "push .f // .f\r\ncall\r\n.f\r\nret", ".f", ".f\r\nret", 2),
        (Language::ParIr, ".f\npush .f \n.f\nret", ".f ", ".f\nret", 3),
        (Language::IppeCode, "PRINT \"x\\\" x\" # x\nPRINT  x\nMOV x 1", "x\nMOV", "x 1", 2),
        (Language::IppeXml, xml, "@f<", "@f <", 2),
    ] {
        let compiler = compiler(text, language);
        let (lookup, offset) = (lookup(&compiler, "a").unwrap(), text.find(asked).unwrap());
        let definition = lookup.symbol_at(offset).unwrap().unwrap().definition.unwrap();
        assert_eq!(Some(definition.start), text.rfind(defined), "{asked}");
        assert_eq!(lookup.references(offset).unwrap().len(), uses, "{asked}");
    }
}

#[test]
fn the_sign_of_an_exponent_belongs_to_its_number() {
    let text = "ADDF $0, 1e-3, 0x1.8p+1\nSET $0, 0x1e-2";
    let compiler = compiler(text, Language::VypCode);
    let highlights = lookup(&compiler, "a").unwrap().highlights(0..text.len()).unwrap();
    let numbers = highlights.into_iter().filter(|it| it.kind == SymbolKind::Number);
    let numbers: Vec<_> = numbers.map(|it| &text[it.range]).collect();
    assert_eq!(numbers, ["1e-3", "0x1.8p+1", "0x1e", "2"]);
}

#[test]
fn target_code_completes_instructions_and_then_names() {
    let text = "LABEL jury\nJUMP ju\nju";
    let compiler = compiler(text, Language::VypCode);
    let names = |offset| {
        let found = lookup(&compiler, "a").unwrap().completions(offset, 10).unwrap();
        found.into_iter().map(|it| (it.name, it.kind)).collect::<Vec<_>>()
    };
    assert_eq!(names(text.len() - 3), [("jury".to_owned(), SymbolKind::Function)]);
    let instructions = ["JUMP", "JUMPZ", "JUMPNZ"].map(|it| (it.to_owned(), SymbolKind::Keyword));
    assert_eq!(names(text.len()), instructions);
}

#[test]
fn a_named_register_is_completed_and_described() {
    let text = "SET [$SP], $S";
    let compiler = compiler(text, Language::VypCode);
    let lookup = lookup(&compiler, "a").unwrap();
    assert_eq!(lookup.completions(text.len(), 9).unwrap()[0].name, "$SP");
    assert!(lookup.symbol_at(6).unwrap().unwrap().description.contains("stack pointer"));
}

proptest::proptest! {
    #[test]
    fn any_text_has_highlights_in_order(text in "(LABEL |<|>|<!--|opcode=|[ \r\n\"'\\\\#;/.$@ž1a]){0,30}", offset in 0..80_usize) {
        for language in [Language::VypCode, Language::ParIr, Language::IppeCode, Language::IppeXml] {
            let compiler = compiler(&text, language);
            let lookup = lookup(&compiler, "a").unwrap();
            let highlights = lookup.highlights(0..text.len()).unwrap();
            assert!(highlights.iter().all(|it| text.get(it.range.clone()).is_some_and(|it| !it.is_empty())));
            assert!(highlights.is_sorted_by(|a, b| a.range.end <= b.range.start));
            assert!(lookup.symbol_at(offset).is_ok() && lookup.completions(offset, 5).is_ok());
        }
    }
}
