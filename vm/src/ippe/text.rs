//! The text form of IPPeCode.

use std::ops::Range;

use super::instruction::{Kind, Opcode, Operand};
use super::{Instruction, Problem, ProblemKind, hints};
use crate::advice::{Causes, operand_count};

/// The instructions, or the first problem of each faulty line.
pub fn read(text: &str) -> Result<Vec<Instruction>, Vec<Problem>> {
    let (mut instructions, mut problems) = (Vec::new(), Vec::new());
    let mut offset = text.len() - text.trim_start_matches('\u{feff}').len();
    for line in text[offset..].split(['\n', '\r']) {
        let words = words(line, offset);
        match words.split_first().map(|(opcode, operands)| instruction(text, opcode, operands)) {
            Some(Ok(instruction)) => instructions.push(instruction),
            Some(Err(problem)) => problems.push(problem),
            None => {}
        }
        offset += line.len() + 1;
    }
    if problems.is_empty() { Ok(instructions) } else { Err(one_for_each_cause(problems)) }
}

/// Problems with the same hint come from the same habit, so only the first is kept.
pub(super) fn one_for_each_cause(mut problems: Vec<Problem>) -> Vec<Problem> {
    let mut causes = Causes::default();
    problems.retain(|problem| problem.hint.as_ref().is_none_or(|hint| causes.is_new(hint)));
    problems
}

/// Whether a line starts with an instruction's name.
pub fn starts_like_ippecode(line: &str) -> bool {
    words(line, 0).first().is_some_and(|word| Opcode::named(&line[word.clone()]).is_some())
}

/// The spans of what stands between blanks, up to a comment. Neither counts inside quotes.
fn words(line: &str, offset: usize) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    let (mut is_quoted, mut is_escaped) = (false, false);
    for (index, byte) in (offset..).zip(line.bytes()) {
        match byte {
            b'#' if !is_quoted => break,
            b' ' | b'\t' if !is_quoted => continue,
            b'"' if !is_escaped => is_quoted = !is_quoted,
            _ => {}
        }
        is_escaped = is_quoted && byte == b'\\' && !is_escaped;
        match words.last_mut() {
            Some(word) if word.end == index => word.end += 1,
            _ => words.push(index..index + 1),
        }
    }
    words
}

fn instruction(
    text: &str,
    name: &Range<usize>,
    words: &[Range<usize>],
) -> Result<Instruction, Problem> {
    let unknown = || {
        ProblemKind::UnknownOpcode
            .at(name.clone(), "there is no such instruction")
            .advise(hints::unknown_opcode(&text[name.clone()]))
    };
    let opcode = Opcode::named(&text[name.clone()]).ok_or_else(unknown)?;
    let span = name.start..words.last().unwrap_or(name).end;
    let operand = |word: &Range<usize>| {
        let written = &text[word.clone()];
        operand(written).map_err(|why| {
            ProblemKind::Lexical.at(word.clone(), why).maybe_hint(hints::invalid_operand(written))
        })
    };
    let operands: Vec<Operand> = words.iter().map(operand).collect::<Result<_, _>>()?;
    if operands.len() != opcode.roles().len() {
        let message = format!("{}, but has {}", opcode.usage(), operand_count(operands.len()));
        return Err(ProblemKind::OperandCount
            .at(span, message)
            .maybe_hint(hints::wrong_count(opcode, operands.len())));
    }
    match opcode.roles().iter().zip(&operands).position(|(role, operand)| !role.takes(operand.kind))
    {
        Some(index) => {
            let message =
                format!("expected {}: {}", opcode.roles()[index].description(), opcode.usage());
            let hint = hints::wrong_kind(opcode.roles()[index], operands[index].kind);
            Err(ProblemKind::OperandKind.at(words[index].clone(), message).hint(hint))
        }
        None => Ok(Instruction { opcode, operands, span }),
    }
}

fn operand(word: &str) -> Result<Operand, &'static str> {
    if word.contains('\u{1a}') {
        return Err("the file is not valid UTF-8 here");
    }
    let Some(rest) = word.strip_prefix('"') else {
        let why = "this is no variable, label, string, or integer without leading zeros";
        return Kind::of_word(word).map(|kind| Operand { kind, text: word.to_owned() }).ok_or(why);
    };
    let mut characters = rest.chars();
    loop {
        match characters.next().ok_or("this string is never closed")? {
            '"' if characters.as_str().is_empty() => break,
            '"' => return Err("a blank must follow the end of a string"),
            '\\' if !matches!(characters.next(), Some('n' | '\\' | '"')) => {
                return Err("the escapes are `\\n`, `\\\\` and `\\\"`");
            }
            '\0'..='\x08' | '\n'..='\x1f' | '\u{fffe}' | '\u{ffff}' => {
                return Err("a string holds only printable characters");
            }
            _ => {}
        }
    }
    Ok(Operand { kind: Kind::String, text: rest[..rest.len() - 1].to_owned() })
}

/// The characters that a string operand stands for. An unknown escape stays as it is.
pub(super) fn unescape(text: &str) -> Vec<char> {
    let mut characters = text.chars().peekable();
    let next = || match characters.next()? {
        '\\' => Some(
            characters
                .next_if(|it| matches!(it, 'n' | '\\' | '"'))
                .map_or('\\', |it| if it == 'n' { '\n' } else { it }),
        ),
        other => Some(other),
    };
    std::iter::from_fn(next).collect()
}
