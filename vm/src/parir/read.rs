//! From text to a program that is ready to run.

use std::collections::HashMap;
use std::ops::Range;

use super::fuse::{Op, fuse};
use super::{Instruction, Opcode, Slot};

#[derive(Debug)]
pub struct Program {
    /// One for each line that counts, and a `halt` after the last.
    pub(super) ops: Vec<Op>,
    /// The same, but where a common sequence starts, one op does all of it.
    pub(super) fused: Vec<Op>,
    /// Where each instruction stands in the text, and on which line.
    pub(super) places: Vec<(Range<usize>, usize)>,
    pub(super) start: usize,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Problem {
    Malformed { span: Range<usize>, reason: &'static str },
    NoMain,
}

pub fn read(text: &str) -> Result<Program, Vec<Problem>> {
    let (mut instructions, mut places, mut problems) = (Vec::new(), Vec::new(), Vec::new());
    for (span, number) in lines(text) {
        match instruction(&text[span.clone()]) {
            Ok(instruction) => instructions.push(instruction),
            Err(reason) => problems.push(Problem::Malformed { span: span.clone(), reason }),
        }
        places.push((span, number));
    }
    let mut labels = HashMap::new();
    for (address, instruction) in instructions.iter().enumerate() {
        if let Instruction::Label(name) = instruction {
            labels.insert(&**name, address);
        }
    }
    let start = labels.get("main").copied();
    problems.extend(start.is_none().then_some(Problem::NoMain));
    let Some(start) = start.filter(|_| problems.is_empty()) else { return Err(problems) };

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
    Ok(Program { fused: fuse(&ops), ops, places, start })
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
