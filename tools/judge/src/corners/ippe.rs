//! What IPPeCode's specification leaves open.

use quern_driver::{Error, Language};

use super::Corners;
use crate::features::instructions::{is_xml, words};
use crate::reference::{self, FUEL};

pub(super) fn corners(text: &str, input: &str) -> Corners {
    let mut corners = Corners::default();
    let language = if is_xml(text) { Language::IppeXml } else { Language::IppeCode };
    corners.add_if(text.contains("<!ENTITY"), "entities in XML");
    corners.add_if(text.lines().all(|line| words(line).0.is_empty()), "an empty program");
    let run = reference::compile("program", text, language.into())
        .and_then(|program| reference::run(&program, input, FUEL));
    if let Err(Error::Rejected(report)) = &run {
        corners.add_if(report.diagnostics().len() > 1, "which of several mistakes is reported");
    }
    if language == Language::IppeXml {
        return corners;
    }
    let lines: Vec<Vec<&str>> = text.lines().map(|line| words(line).0).collect();
    lines.iter().for_each(|line| instruction(line, &mut corners));
    let is_indented = |line: &str| line.starts_with([' ', '\t']) && !line.trim().is_empty();
    corners.add_if(text.lines().any(is_indented), "an indented line");
    let Ok(run) = run else { return corners };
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
    corners.add_if(is_missing && status != 23, "a missing label that is never jumped to");
    let may_be_negative = with("SUB").next().is_some()
        || input.contains('-')
        || lines.iter().flatten().any(|it| it.starts_with('-'));
    corners.add_if(
        with("DIV").next().is_some() && may_be_negative,
        "how DIV rounds a negative number",
    );
    let reads = with("READSTR").count() + with("READINT").count();
    corners.add_if(reads > input.lines().count(), "the end of the input");
    corners
}

fn instruction(words: &[&str], corners: &mut Corners) {
    let Some((opcode, operands)) = words.split_first() else { return };
    let has = |start: char| operands.iter().any(|it| it.starts_with(start));
    let (is_touched, corner) = match &*opcode.to_uppercase() {
        "CONCAT" | "GETAT" | "LEN" | "STRINT" | "INTSTR" => {
            (true, "the optional string instructions")
        }
        "JUMPIFLT" => (has('"'), "the order of strings"),
        "ADD" | "SUB" | "MUL" | "DIV" => (has('"'), "a string literal in arithmetic"),
        _ => (has('+') && !has('@'), "printing an integer with a plus sign"),
    };
    corners.add_if(is_touched, corner);
    let is_unknown = |string: &&str| {
        string.replace(r"\\", "").split('\\').skip(1).any(|it| !it.starts_with(['n', '"']))
    };
    corners.add_if(operands.iter().any(is_unknown), "an unknown escape");
}
