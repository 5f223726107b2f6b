//! Statements in the form that the fast loop runs: one [`Op`] for each.

use rustc_hash::FxHashMap;

use crate::vypcode::program::{Argument, Statement};
use crate::vypcode::{Opcode, Program};

pub struct Code {
    /// One for each statement, then a [`Kind::Slow`] for the end. Every target is among them.
    pub ops: Vec<Op>,
    /// The cells that follow the registers. With an immediate in a cell, it is read like a register.
    pub constants: Vec<i64>,
}

#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Op {
    pub kind: Kind,
    /// The instruction's operands in their order, except where [`Kind`] says otherwise.
    pub operands: [Slot; 3],
    /// The index of the op to jump to.
    pub target: u32,
}

/// A cell, or the stack word at an offset from what the cell holds. The cell always exists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub cell: u32,
    pub offset: i32,
}

impl Slot {
    const NO_OFFSET: i32 = i32::MIN;

    #[inline(always)]
    pub fn is_cell(self) -> bool {
        self.offset == Slot::NO_OFFSET
    }

    /// Holds a number that is no operand, in place of the offset.
    fn number(number: u32) -> Slot {
        Slot { cell: 0, offset: number.cast_signed() }
    }
}

/// The busiest instructions come twice: for cells alone, and with `Any` for stack words too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Left to the general step.
    Slow,
    Set,
    Load,
    Store,
    StoreAny,
    AddI,
    AddIAny,
    SubI,
    SubIAny,
    MulI,
    MulIAny,
    DivI,
    DivIAny,
    AddF,
    SubF,
    MulF,
    DivF,
    /// `GTI` is this with its sources swapped, and `GTF` is `LtF`.
    LtI,
    /// `NOT` is this with zero.
    EqI,
    LtF,
    EqF,
    And,
    Or,
    Int2Float,
    Float2Int,
    Create,
    Copy,
    GetSize,
    GetWord,
    GetWordAny,
    SetWord,
    SetWordAny,
    Jump,
    JumpZ,
    JumpNz,
    /// These eight are a comparison together with the next statement, which jumps on its result.
    JumpIfLess,
    JumpIfLessAny,
    JumpUnlessLess,
    JumpUnlessLessAny,
    JumpIfEqual,
    JumpIfEqualAny,
    JumpUnlessEqual,
    JumpUnlessEqualAny,
    /// The second operand is the label's id, and the third is the address to return to.
    Call,
    /// The third operand is the address to return to.
    CallString,
    Return,
}

impl Code {
    pub fn new(program: &Program) -> Code {
        let mut decoder = Decoder { program, constants: Vec::new(), cells: FxHashMap::default() };
        let slow = Op { kind: Kind::Slow, operands: [Slot::number(0); 3], target: 0 };
        let ops = program.statements.iter().enumerate().map(|(index, statement)| {
            decoder.op(statement, program.statements.get(index + 1)).unwrap_or(slow)
        });
        Code { ops: ops.chain([slow]).collect(), constants: decoder.constants }
    }
}

struct Decoder<'p> {
    program: &'p Program,
    constants: Vec<i64>,
    cells: FxHashMap<i64, u32>,
}

impl Decoder<'_> {
    fn op(&mut self, statement: &Statement, next: Option<&Statement>) -> Option<Op> {
        let [first, second, third] = statement.operands;
        let mut operands = [self.slot(first)?, self.slot(second)?, self.slot(third)?];
        let mut target = self.target(first).or(self.target(second)).unwrap_or(0);
        let only_cells = operands.iter().all(|slot| slot.is_cell());
        let choose = |for_cells, for_any| if only_cells { for_cells } else { for_any };
        if matches!(statement.opcode, Opcode::GtI | Opcode::GtF) {
            operands.swap(1, 2);
        }
        let jump = next.filter(|next| {
            matches!(next.opcode, Opcode::JumpZ | Opcode::JumpNz) && next.operands[1] == first
        });
        let mut compare = |alone, if_true, if_false| {
            let Some(jump) = jump else { return Some(alone) };
            target = self.target(jump.operands[0])?;
            Some(if jump.opcode == Opcode::JumpNz { if_true } else { if_false })
        };
        let kind = match statement.opcode {
            Opcode::Set if operands[0].is_cell() => choose(Kind::Set, Kind::Load),
            Opcode::Set if operands[1].is_cell() => Kind::Store,
            Opcode::Set => Kind::StoreAny,
            Opcode::AddI => choose(Kind::AddI, Kind::AddIAny),
            Opcode::SubI => choose(Kind::SubI, Kind::SubIAny),
            Opcode::MulI => choose(Kind::MulI, Kind::MulIAny),
            Opcode::DivI => choose(Kind::DivI, Kind::DivIAny),
            Opcode::AddF => Kind::AddF,
            Opcode::SubF => Kind::SubF,
            Opcode::MulF => Kind::MulF,
            Opcode::DivF => Kind::DivF,
            Opcode::LtI | Opcode::GtI => compare(
                Kind::LtI,
                choose(Kind::JumpIfLess, Kind::JumpIfLessAny),
                choose(Kind::JumpUnlessLess, Kind::JumpUnlessLessAny),
            )?,
            Opcode::EqI | Opcode::Not => compare(
                Kind::EqI,
                choose(Kind::JumpIfEqual, Kind::JumpIfEqualAny),
                choose(Kind::JumpUnlessEqual, Kind::JumpUnlessEqualAny),
            )?,
            Opcode::LtF | Opcode::GtF => Kind::LtF,
            Opcode::EqF => Kind::EqF,
            Opcode::And => Kind::And,
            Opcode::Or => Kind::Or,
            Opcode::Int2Float => Kind::Int2Float,
            Opcode::Float2Int => Kind::Float2Int,
            Opcode::Create => Kind::Create,
            Opcode::Copy => Kind::Copy,
            Opcode::GetSize => Kind::GetSize,
            Opcode::GetWord => choose(Kind::GetWord, Kind::GetWordAny),
            Opcode::SetWord => choose(Kind::SetWord, Kind::SetWordAny),
            Opcode::Jump => Kind::Jump,
            Opcode::JumpZ => Kind::JumpZ,
            Opcode::JumpNz => Kind::JumpNz,
            Opcode::Return => Kind::Return,
            Opcode::Call => {
                operands[2] = Slot::number(statement.address + 1);
                if let Argument::Label(label) = second {
                    operands[1] = Slot::number(label);
                    Kind::Call
                } else {
                    Kind::CallString
                }
            }
            _ => return None,
        };
        Some(Op { kind, operands, target })
    }

    /// `None` for an offset too large for a slot. What is no value reads as zero.
    fn slot(&mut self, operand: Argument) -> Option<Slot> {
        let (cell, offset) = match operand {
            Argument::Register(register) => (register, Slot::NO_OFFSET),
            Argument::Word(word) => (self.constant(word), Slot::NO_OFFSET),
            Argument::Absent | Argument::Label(_) => (self.constant(0), Slot::NO_OFFSET),
            Argument::Stack { base, offset } => {
                let offset = i32::try_from(offset).ok().filter(|&it| it != Slot::NO_OFFSET)?;
                (base.unwrap_or_else(|| self.constant(0)), offset)
            }
        };
        Some(Slot { cell, offset })
    }

    fn constant(&mut self, word: i64) -> u32 {
        *self.cells.entry(word).or_insert_with(|| {
            self.constants.push(word);
            (self.program.registers.len() + self.constants.len() - 1) as u32
        })
    }

    fn target(&self, operand: Argument) -> Option<u32> {
        let Argument::Label(label) = operand else { return None };
        Some(self.program.labels[label as usize].target)
    }
}
