//! Lines of VYPcode, and short ways to spell their operands.

use std::borrow::Cow;

use quern_vm::vypcode::{Instruction, Opcode, Operand, Register};

use super::ALLOCATABLE_REGISTERS;

pub(super) const SP: Operand<'_> = Operand::Register(Register::StackPointer);
pub(super) const SCRATCH: Operand<'_> = register(ALLOCATABLE_REGISTERS);

pub(super) const fn register(number: usize) -> Operand<'static> {
    Operand::Register(Register::General(number as u32))
}

/// `[$SP + offset]`
pub(super) const fn stack(offset: i64) -> Operand<'static> {
    Operand::Stack { base: Some(Register::StackPointer), offset }
}

pub(super) fn name<'a>(text: impl Into<Cow<'a, str>>) -> Operand<'a> {
    Operand::Name(text.into())
}

#[derive(Default)]
pub(super) struct Writer {
    pub constants: String,
    pub code: String,
    long_strings: usize,
}

impl Writer {
    pub fn op<const N: usize>(&mut self, opcode: Opcode, operands: [Operand<'_>; N]) {
        self.line(opcode, &operands);
    }

    pub fn line(&mut self, opcode: Opcode, operands: &[Operand<'_>]) {
        Instruction { opcode, operands }.write_line(&mut self.code);
    }

    /// Copies a value, unless it is in place already.
    pub fn set(&mut self, dst: Operand<'_>, value: Operand<'_>) {
        if dst != value {
            self.op(Opcode::Set, [dst, value]);
        }
    }

    pub fn label(&mut self, label: &str) {
        self.op(Opcode::Label, [name(label)]);
    }

    /// A blank line and a comment.
    pub fn heading<'a>(&mut self, parts: impl IntoIterator<Item = &'a str>) {
        self.code.push_str("\n# ");
        self.code.extend(parts);
        self.code.push('\n');
    }

    /// Defines a constant as the sum of `terms`.
    pub fn constant(&mut self, constant: &str, terms: &[Operand<'_>]) {
        self.constants.extend(["CONSTANT ", constant]);
        for (index, term) in terms.iter().enumerate() {
            self.constants.push_str(if index == 0 { " " } else { " + " });
            term.write(&mut self.constants);
        }
        self.constants.push('\n');
    }

    /// A string as an operand. The course's interpreter crashes on a long literal, so a long string
    /// becomes a constant that is the sum of short ones, named after `owner`.
    pub fn string<'a>(&mut self, owner: &str, text: &'a str) -> Operand<'a> {
        const PIECE_CHARACTERS: usize = 300;
        const TERMS_IN_A_LINE: usize = 16;
        if text.len() <= PIECE_CHARACTERS || text.chars().nth(PIECE_CHARACTERS).is_none() {
            return Operand::Str(text.into());
        }
        let mut define = |terms: &[Operand<'_>]| {
            self.long_strings += 1;
            let constant = format!("{owner}@text{}", self.long_strings);
            self.constant(&constant, terms);
            name(constant)
        };
        let characters: Vec<char> = text.chars().collect();
        let piece = |piece: &[char]| define(&[Operand::Str(piece.iter().copied().collect())]);
        let mut sums: Vec<_> = characters.chunks(PIECE_CHARACTERS).map(piece).collect();
        while sums.len() > 1 {
            sums = sums.chunks(TERMS_IN_A_LINE).map(&mut define).collect();
        }
        sums.remove(0)
    }
}
