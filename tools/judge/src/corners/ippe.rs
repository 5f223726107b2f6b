//! What IPPeCode's specification leaves open.

use quern_driver::{Error, Language};

use super::{Corners, SEVERAL_MISTAKES};
use crate::features::instructions::{is_xml, words};
use crate::reference::{self, FUEL};

const OPTIONAL: [&str; 5] = ["CONCAT", "GETAT", "LEN", "STRINT", "INTSTR"];
const MISSING_LABEL: u8 = 23;

pub(super) fn corners(text: &str, input: &str) -> Corners {
    let mut corners = Corners::default();
    let language = if is_xml(text) { Language::IppeXml } else { Language::IppeCode };
    corners.add_if(text.contains("<!ENTITY"), "entities in XML");
    corners.add_if(text.lines().all(|line| words(line).0.is_empty()), "an empty program");
    let run = reference::compile_and_run(text, input, language.into(), FUEL);
    if let Err(Error::Rejected(report)) = &run {
        corners.add_if(report.diagnostics().len() > 1, SEVERAL_MISTAKES);
    }
    if language == Language::IppeXml {
        return corners;
    }
    let lines: Vec<Vec<&str>> = text.lines().map(|line| words(line).0).collect();

    let is_indented = |line: &str| line.starts_with([' ', '\t']) && !line.trim().is_empty();
    corners.add_if(text.lines().any(is_indented), "an indented line");
    let is_optional =
        |line: &Vec<&str>| line.first().is_some_and(|it| OPTIONAL.contains(&&*it.to_uppercase()));
    corners.add_if(lines.iter().any(is_optional), "the optional string instructions");
    corners
        .add_if(lines.iter().flatten().any(|word| has_unknown_escape(word)), "an unknown escape");
    let Ok(run) = run else { return corners };
    lines.iter().for_each(|line| corners.add(of_instruction(line)));
    let is_large = |digits: &str| digits.len() > 18;
    let mut numbers =
        [text, &run.output].into_iter().flat_map(|it| it.split(|c: char| !c.is_ascii_digit()));
    corners.add_if(numbers.any(is_large), "integers beyond 64 bits");
    let with = |opcode: &'static str| {
        lines.iter().filter(move |it| it.first().is_some_and(|it| it.eq_ignore_ascii_case(opcode)))
    };
    let mut labels = lines.iter().flatten().filter(|it| it.starts_with('@'));
    let is_missing = labels.any(|label| !with("LABEL").any(|it| it.contains(label)));
    let status = run.error.map_or(0, |error| error.exit_status());
    corners
        .add_if(is_missing && status != MISSING_LABEL, "a missing label that is never jumped to");
    corners.add_if(
        with("DIV").next().is_some() && divides_negative(&lines, input),
        "how DIV rounds a negative number",
    );
    let reads = with("READSTR").count() + with("READINT").count();
    corners.add_if(reads > input.lines().count(), "the end of the input");
    corners
}

fn of_instruction(words: &[&str]) -> Option<&'static str> {
    let (opcode, operands) = words.split_first()?;
    let has = |start: char| operands.iter().any(|it| it.starts_with(start));
    match &*opcode.to_uppercase() {
        "JUMPIFLT" => has('"').then_some("the order of strings"),
        "ADD" | "SUB" | "MUL" | "DIV" => has('"').then_some("a string literal in arithmetic"),
        "MOV" | "PUSH" | "PRINT" | "PRINTLN" => {
            has('+').then_some("printing an integer with a plus sign")
        }
        _ => None,
    }
}

fn has_unknown_escape(word: &str) -> bool {
    word.replace(r"\\", "").split('\\').skip(1).any(|it| !it.starts_with(['n', '"']))
}

/// Runs the program with a jump before each DIV, which fails if an operand is negative.
fn divides_negative(lines: &[Vec<&str>], input: &str) -> bool {
    let mut trapped = String::new();
    for line in lines {
        if line.first().is_some_and(|it| it.eq_ignore_ascii_case("DIV")) {
            trapped.extend(line.iter().skip(2).map(|it| format!("JUMPIFLT @quernTrap {it} 0\n")));
        }
        trapped += &(line.join(" ") + "\n");
    }
    let run = reference::compile_and_run(&trapped, input, Language::IppeCode.into(), 3 * FUEL);
    run.map_or(true, |run| run.error.is_some_and(|it| it.exit_status() == MISSING_LABEL))
}
