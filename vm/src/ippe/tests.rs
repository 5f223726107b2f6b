use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::instruction::{Kind, OPCODES, Opcode, Operand, Role};
use super::value::Memory;
use super::{Instruction, text, xml};

fn operand(role: Role) -> BoxedStrategy<Operand> {
    let of = |kind, pattern: &'static str| pattern.prop_map(move |text| Operand { kind, text });
    let variable = of(Kind::Variable, "[A-Za-z_$&%][A-Za-z0-9_$&%]{0,6}");
    let string =
        r#"([^\\"\x00-\x1f\x{fffe}\x{ffff}]|[ \t#<>&'\];]|\\[n\\"]|&lt;|\]\]>|<!--){0,12}"#;
    match role {
        Role::Variable => variable.boxed(),
        Role::Label => of(Kind::Label, "@[A-Za-z0-9_$&%]{1,6}").boxed(),
        Role::Source => prop_oneof![
            variable,
            of(Kind::Integer, "[+-]?(0|[1-9][0-9]{0,30})"),
            of(Kind::String, string)
        ]
        .boxed(),
    }
}

fn program() -> impl Strategy<Value = Vec<(Opcode, Vec<Operand>)>> {
    let instruction = |&(opcode, _, roles): &(Opcode, _, &[Role])| {
        (Just(opcode), Vec::from_iter(roles.iter().copied().map(operand)))
    };
    prop::collection::vec(prop::strategy::Union::new(OPCODES.iter().map(instruction)), 0..12)
}

fn without_spans(instructions: Vec<Instruction>) -> Vec<(Opcode, Vec<Operand>)> {
    instructions.into_iter().map(|it| (it.opcode, it.operands)).collect()
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn text_to_xml_and_back_is_the_same_program(program in program()) {
        let word = |Operand { kind, text }: &Operand| if *kind == Kind::String { format!(" \"{text}\"") } else { format!("\t{text}") };
        let line = |(opcode, operands): &(Opcode, Vec<Operand>)| format!("{}{}# \"\n", opcode.name(), String::from_iter(operands.iter().map(word)));
        let read = text::read(&String::from_iter(program.iter().map(line))).unwrap();
        let back = xml::read(&xml::write(&read)).unwrap();
        prop_assert_eq!(&without_spans(read), &program);
        prop_assert_eq!(&without_spans(back), &program);
    }
}

#[test]
fn xml_that_would_exhaust_the_reader_is_refused() {
    let in_string = |dtd: &str, body: &str| {
        format!(
            "<!DOCTYPE program [{dtd}]><program><tac opcode='PRINT' order='1'><src1 type='string'>{body}</src1></tac></program>"
        )
    };
    let laughs: String = (1..9)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect();
    for (xml, cause) in [
        (in_string("<!ENTITY a '&a;'>", "&a;"), "loop"),
        (in_string(&format!("<!ENTITY e0 'ha'>{laughs}"), "&e8;"), "loop"),
        (
            in_string(&format!("<!ENTITY a '{}'>", "x".repeat(100_000)), &"&a;".repeat(10_000)),
            "expand",
        ),
        (in_string("<!ENTITY a SYSTEM 'other.xml'>", "&a;"), "entity"),
        ("<a b='/>'><!-- </a> -->".repeat(100_000), "nest"),
        (in_string(&"<!ENTITY a 'x'>".repeat(1001), "&a;"), "1000 entities"),
        (format!("<program{}/>", " a = '1'".repeat(1001)), "1000 attributes"),
    ] {
        let problems = xml::read(&xml).unwrap_err();
        assert!(problems[0].message.contains(cause), "{}", problems[0].message);
    }
}

#[test]
fn strings_that_grow_from_one_share_its_memory_but_not_their_ends() {
    // Sixteen copies of the start would not fit.
    let memory = Memory::new(32_000);
    let start = "-".repeat(1000);
    let mut strings = vec![memory.string(start.len(), start.chars()).unwrap()];
    for _ in 0..16 {
        strings.push(memory.append(strings.last().unwrap(), &['a']).unwrap());
    }
    let branch = memory.append(&strings[1], &['b']).unwrap();
    let doubled = memory.append(&strings[16], &strings[2].string().unwrap()).unwrap();
    assert_eq!(branch.text(), start.clone() + "ab");
    assert_eq!(doubled.text(), strings[16].text() + &start + "aa");
    for (count, string) in strings.iter().enumerate() {
        assert_eq!(string.text(), start.clone() + &"a".repeat(count));
    }
}
