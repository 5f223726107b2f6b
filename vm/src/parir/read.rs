//! From text to a program that is ready to run.

use std::collections::HashMap;
use std::ops::Range;

use super::fuse::{Op, fuse};
use super::{Instruction, Opcode, Problem, ProblemKind, Slot, flow, hints, operands};
use crate::advice::{Causes, did_you_mean};

#[derive(Debug)]
pub struct Program {
    /// One for each line that counts, and a `halt` after the last.
    pub(super) ops: Vec<Op>,
    /// The same, but where a common sequence starts, one op does all of it.
    pub(super) fused: Vec<Op>,
    /// Where each instruction stands in the text, and on which line.
    pub(super) places: Vec<(Range<usize>, usize)>,
    pub(super) start: usize,
    /// The address of each label that counts, and its name without the dot, in order.
    pub(super) labels: Vec<(usize, String)>,
}

/// How many warnings are kept.
const MAX_WARNINGS: usize = 1_000;

/// The program with the warnings about it, or the errors.
pub fn read(text: &str) -> Result<(Program, Vec<Problem>), Vec<Problem>> {
    let (mut instructions, mut places, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    let (mut causes, mut may_have_main) = (Causes::default(), false);
    for (span, number) in lines(text) {
        let line = &text[span.clone()];
        match instruction(line) {
            Ok(instruction) => instructions.push(instruction),
            Err(reason) => {
                may_have_main |= line.contains("main");
                let advice = hints::malformed(line);
                if advice.as_ref().is_none_or(|advice| causes.is_new(&advice.hint)) {
                    let length = line.find(char::is_whitespace).unwrap_or(line.len());
                    let error = Problem::new(ProblemKind::Malformed, span.clone(), reason);
                    errors.push(error.advise_on(span.start..span.start + length, advice));
                }
            }
        }
        places.push((span, number));
    }
    if !may_have_main && !instructions.contains(&Instruction::Label("main".into())) {
        errors.push(missing_main(text));
    }
    // From here on, each line has its instruction, so both have the same address.
    if !errors.is_empty() {
        return Err(errors);
    }
    let (labels, mut warnings) = labels(&instructions, &places);
    let start = labels["main"];

    let decode = |(address, instruction): (usize, &Instruction<'_>)| match *instruction {
        Instruction::Label(_) => Op::Plain(Opcode::Nop),
        Instruction::PushNumber(value) => Op::Push(value),
        // The specification has it push nothing for a name that no line has.
        Instruction::PushLabel(ref name) => labels
            .get(&**name)
            .map_or(Op::Plain(Opcode::Nop), |&label| Op::Push((label + 1) as f64)),
        Instruction::PushRelative(distance) => Op::Push(address as f64 + distance as f64),
        Instruction::PushSlot(slot) => Op::Load(slot),
        Instruction::PushIndexed(slot) => Op::LoadIndexed(slot),
        Instruction::PushArray(slot) => Op::LoadArray(slot),
        Instruction::Plain(opcode) => Op::Plain(opcode),
    };
    let ops: Vec<Op> =
        instructions.iter().enumerate().map(decode).chain([Op::Plain(Opcode::Halt)]).collect();
    let mut labels: Vec<_> = labels.iter().map(|(&name, &at)| (at, name.to_owned())).collect();
    labels.sort_unstable();
    let program = Program { fused: fuse(&ops), ops, places, start, labels };
    warnings.extend(operands::check(&instructions, &program));
    // A wrong label or operand makes the jumps look wrong too.
    if warnings.is_empty() {
        warnings = flow::check(&instructions, &program);
    }
    warnings.sort_by_cached_key(|warning| warning.span.start);
    warnings.dedup();
    warnings.truncate(MAX_WARNINGS);
    Ok((program, warnings))
}

/// The address of each label, and warnings of those that are repeated or missing.
fn labels<'a>(
    instructions: &'a [Instruction<'_>],
    places: &[(Range<usize>, usize)],
) -> (HashMap<&'a str, usize>, Vec<Problem>) {
    let (mut labels, mut names, mut warnings) = (HashMap::new(), Vec::new(), Vec::new());
    let mut first_of_repeated = HashMap::new();
    let span = |address: usize| places[address].0.clone();
    for (address, instruction) in instructions.iter().enumerate() {
        let Instruction::Label(name) = instruction else { continue };
        names.push(format!(".{name}"));
        if let Some(earlier) = labels.insert(&**name, address) {
            let first = *first_of_repeated.entry(name).or_insert(earlier);
            let message = format!("the label `.{name}` is defined twice");
            let warning = Problem::new(ProblemKind::DuplicateLabel, span(address), message);
            warnings.push(warning.first_defined_at(span(first)).hint("only the last one counts"));
        }
    }
    let mut missing = Causes::default();
    for (address, instruction) in instructions.iter().enumerate() {
        let Instruction::PushLabel(name) = instruction else { continue };
        if !labels.contains_key(&**name) && warnings.len() < MAX_WARNINGS && missing.is_new(name) {
            let (label, line) = (format!(".{name}"), span(address));
            let word = line.end - label.len()..line.end;
            let message = format!("there is no label `{label}`, so this pushes nothing");
            let advice = did_you_mean(&label, names.iter().map(String::as_str));
            let warning = Problem::new(ProblemKind::UnknownLabel, line, message);
            warnings.push(warning.advise_on(word, advice));
        }
    }
    (labels, warnings)
}

fn missing_main(text: &str) -> Problem {
    let is_nearly_main =
        |span: &Range<usize>| did_you_mean(&text[span.clone()], [".main"]).is_some();
    let near = lines(text).map(|(span, _)| span).find(is_nearly_main);
    let hint = match near {
        Some(_) => "write exactly `.main`, in small letters and without a colon",
        None => "put `.main` on a line of its own, before the first instruction to run",
    };
    let end = text.trim_end().len();
    let message = "there is no line `.main` to start at";
    Problem::new(ProblemKind::NoMain, near.unwrap_or(end..end), message).hint(hint)
}

/// Whether a line starts with an instruction's name, or is a label.
pub fn starts_like_parir(line: &str) -> bool {
    let word = line.split(|it: char| !it.is_ascii_alphanumeric()).next().unwrap_or_default();
    let is_push = ["push", "pusha"].iter().any(|push| push.eq_ignore_ascii_case(word));
    is_push || Opcode::named(word).is_some() || is_instruction(line)
}

/// Whether a line is well formed.
pub fn is_instruction(line: &str) -> bool {
    lines(line).all(|(span, _)| instruction(&line[span]).is_ok())
}

/// What is left of each line without its comment and its blanks, if anything is, and its number.
fn lines(text: &str) -> impl Iterator<Item = (Range<usize>, usize)> {
    let (mut offset, mut number) = (0, 0);
    text.split_inclusive(['\n', '\r']).filter_map(move |line| {
        let start = offset;
        offset += line.len();
        if !(line == "\n" && text[..start].ends_with('\r')) {
            number += 1;
        }
        let code = line.split("//").next().unwrap_or(line).trim_end();
        let indent = code.len() - code.trim_start_matches('\u{feff}').trim_start().len();
        (indent < code.len()).then_some((start + indent..start + code.len(), number))
    })
}

fn instruction(line: &str) -> Result<Instruction<'_>, &'static str> {
    if let Some(label) = line.strip_prefix('.') {
        return name(label).map(|name| Instruction::Label(name.into()));
    }
    let (word, operand) =
        line.split_at(line.find(|it: char| !it.is_ascii_alphanumeric()).unwrap_or(line.len()));
    match (&*word.to_ascii_lowercase(), operand.trim_start()) {
        ("push", operand) => pushed(operand),
        ("pusha", operand) => slot(operand).map(Instruction::PushArray),
        (word, operand) => match Opcode::named(word) {
            Some(opcode) if operand.is_empty() => Ok(Instruction::Plain(opcode)),
            Some(_) => Err("this instruction takes its operands from the stack"),
            None => Err("there is no such instruction"),
        },
    }
}

fn pushed(operand: &str) -> Result<Instruction<'_>, &'static str> {
    if let Some(label) = operand.strip_prefix('.') {
        return name(label).map(|name| Instruction::PushLabel(name.into()));
    }
    if let Some(distance) = operand.strip_prefix("#PC") {
        let distance: String = distance.split_whitespace().collect();
        let parsed = if distance.is_empty() {
            Some(0)
        } else {
            distance.parse().ok().filter(|_| distance.starts_with(['+', '-']))
        };
        return parsed.map(Instruction::PushRelative).ok_or("expected an address such as `#PC+4`");
    }
    if let Some(digits) = operand.strip_prefix('#') {
        let colour = u32::from_str_radix(digits, 16)
            .ok()
            .filter(|_| digits.len() == 6 && !digits.starts_with('+'));
        return colour
            .map(|colour| Instruction::PushNumber(colour.into()))
            .ok_or("a colour has six hex digits");
    }
    if let Some(indexed) =
        operand.strip_prefix('+').map(str::trim_start).filter(|rest| rest.starts_with('['))
    {
        return slot(indexed).map(Instruction::PushIndexed);
    }
    if operand.starts_with('[') {
        return slot(operand).map(Instruction::PushSlot);
    }
    let number = operand.parse().ok().filter(|_| operand.ends_with(|it: char| it.is_ascii_digit()));
    number
        .map(Instruction::PushNumber)
        .ok_or("`push` takes a number, a colour, `.name`, `#PC+n` or `[index:level]`")
}

fn name(text: &str) -> Result<&str, &'static str> {
    let is_name = !text.is_empty() && !text.contains(char::is_whitespace);
    is_name.then_some(text).ok_or("expected one name right after the `.`")
}

fn slot(text: &str) -> Result<Slot, &'static str> {
    let parse = || {
        let inside = text.strip_prefix('[')?.strip_suffix(']')?;
        let (index, level) = inside.split_once(':').unwrap_or((inside, "0"));
        Some(Slot { index: index.trim().parse().ok()?, level: level.trim().parse().ok()? })
    };
    parse().ok_or("expected a slot such as `[2:0]`")
}
