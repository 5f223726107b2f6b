//! Statements in the form that the fast loop runs: one [`Op`] for each.

use rustc_hash::FxHashMap;

use super::fast::{Handler, Mode, handler, mode};
use crate::vypcode::program::{Argument, STACK_POINTER, Statement};
use crate::vypcode::{Opcode, Program};

/// The fast loop checks its fuel only at jumps, and in a debug build each handler deepens the
/// native stack. So after this many ops without a jump, one is left to the general step.
pub const MAX_STRAIGHT_OPS: u32 = 200;

#[derive(Debug)]
pub struct Code {
    /// One for each statement, then a [`Kind::Slow`] for the end. Jumps stay among them.
    pub ops: Vec<Op>,
    /// The cells that follow the registers. With an immediate in a cell, it is read like a register.
    pub constants: Vec<i64>,
    /// How many ops are a [`Kind::CallString`].
    pub call_sites: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Op {
    /// Chosen by the kind, and by where the operands lie.
    pub handler: Handler,
    /// The instruction's operands in their order, except where [`Kind`] says otherwise.
    pub operands: [Slot; 3],
    /// The index of the op to jump to.
    pub target: u32,
    pub index: u32,
}

/// A cell, or the stack word at an offset from what the cell holds. The cell always exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub cell: u32,
    pub offset: i32,
}

impl Slot {
    const NO_OFFSET: i32 = i32::MIN;

    fn mode(self) -> Mode {
        match (self.cell, self.offset) {
            (STACK_POINTER, Slot::NO_OFFSET) => mode::POINTER,
            (_, Slot::NO_OFFSET) => mode::CELL,
            (STACK_POINTER, _) => mode::FRAME,
            _ => mode::STACK,
        }
    }

    /// Holds a number that is no operand, in place of the offset.
    fn number(number: u32) -> Slot {
        Slot { cell: 0, offset: number.cast_signed() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Left to the general step.
    Slow,
    Set,
    /// Adds the second operand's number to `$SP`.
    MovePointer,
    AddI,
    SubI,
    MulI,
    DivI,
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
    SetWord,
    Jump,
    JumpZ,
    JumpNz,
    /// These four are a comparison together with the next statement, which jumps on its result.
    JumpIfLess,
    JumpUnlessLess,
    JumpIfEqual,
    JumpUnlessEqual,
    /// The second operand is the label's id, and the third is the address to return to.
    Call,
    /// The third operand is the address to return to, and the target numbers the call site.
    CallString,
    Return,
}

impl Kind {
    fn falls_through(self) -> bool {
        !matches!(self, Kind::Slow | Kind::Jump | Kind::Call | Kind::CallString | Kind::Return)
    }

    /// Whether it writes its first operand, and the next op may take the word from its handler.
    fn passes_result(self) -> bool {
        matches!(self, Kind::Set | Kind::AddI | Kind::SubI | Kind::MulI | Kind::GetWord)
    }

    fn is_pair(self) -> bool {
        use Kind::*;
        matches!(self, JumpIfLess | JumpUnlessLess | JumpIfEqual | JumpUnlessEqual)
    }
}

impl Code {
    /// The fast loop ends at each of the statements in `exits`. They change only handlers, so a
    /// machine can go from one code of its program to another at any time.
    pub fn new(program: &Program, exits: &[usize]) -> Code {
        let mut decoder =
            Decoder { program, constants: Vec::new(), cells: FxHashMap::default(), call_sites: 0 };
        let slow = (Kind::Slow, [Slot::number(0); 3], 0);
        let statements = &program.statements;
        // `chained` is `shapes` as a handler sees them that has also run the op before.
        let (mut ops, mut shapes, mut chained) = (Vec::new(), Vec::new(), Vec::new());
        let mut result = None;
        let (mut straight, mut may_be_skipped) = (0, false);
        for index in 0..=statements.len() {
            let must_stop = straight >= MAX_STRAIGHT_OPS && !may_be_skipped;
            let statement = statements.get(index).filter(|_| !must_stop);
            let decoded = statement.and_then(|it| decoder.decode(it, statements.get(index + 1)));
            let (kind, operands, target) = decoded.unwrap_or(slow);
            shapes.push((kind, operands.map(Slot::mode)));
            chained.push((kind, chained_modes(operands, result)));
            result = kind.passes_result().then_some(operands[0]);
            ops.push((operands, target));
            straight = if kind.falls_through() { straight + 1 } else { 0 };
            // A pair runs the jump after it too, so the chain would never reach a stop there.
            may_be_skipped = kind.is_pair();
        }
        for &exit in exits {
            // A comparison would otherwise take the jump after it along.
            let first = exit - usize::from(exit > 0 && shapes[exit - 1].0.is_pair());
            for index in first..=exit {
                (shapes[index].0, chained[index].0) = (Kind::Slow, Kind::Slow);
            }
        }
        verify(program, &shapes, &ops, program.registers.len() + decoder.constants.len());
        let ops = ops.into_iter().enumerate().map(|(index, (operands, target))| {
            let handler = handler(shapes[index], &chained[index + 1..], &shapes[index + 1..]);
            Op { handler, operands, target, index: index as u32 }
        });
        Code { ops: ops.collect(), constants: decoder.constants, call_sites: decoder.call_sites }
    }
}

/// Checks all that the fast loop takes on trust: it follows jumps and cells without bounds checks.
fn verify(program: &Program, shapes: &[(Kind, [Mode; 3])], ops: &[([Slot; 3], u32)], cells: usize) {
    let is_op = |index: u32| (index as usize) < ops.len();
    assert!(program.labels.iter().all(|label| is_op(label.target)), "a label leads to an op");
    assert!(program.addresses.iter().copied().all(is_op), "an address leads to an op");
    for (index, (&(kind, _), (operands, target))) in (0..).zip(shapes.iter().zip(ops)) {
        let length = if kind.is_pair() { 2 } else { u32::from(kind != Kind::Slow) };
        assert!(is_op(index + length), "nothing moves past the last op");
        assert!(
            matches!(kind, Kind::CallString | Kind::Slow) || is_op(*target),
            "a jump leads to an op"
        );
        assert!(operands.iter().all(|slot| (slot.cell as usize) < cells), "a slot's cell exists");
    }
}

/// The modes of operands in a handler that has just written to `result`.
fn chained_modes([first, second, third]: [Slot; 3], result: Option<Slot>) -> [Mode; 3] {
    let source = |slot: Slot| if Some(slot) == result { mode::RESULT } else { slot.mode() };
    [first.mode(), source(second), source(third)]
}

/// How far an `ADDI $SP, $SP, k` or a `SUBI $SP, $SP, k` moves.
fn pointer_move(statement: &Statement) -> Option<i32> {
    const SP: Argument = Argument::Register(STACK_POINTER);
    match (statement.opcode, statement.operands) {
        (Opcode::AddI, [SP, SP, Argument::Word(k)]) => k.try_into().ok(),
        (Opcode::SubI, [SP, SP, Argument::Word(k)]) => k.wrapping_neg().try_into().ok(),
        _ => None,
    }
}

struct Decoder<'p> {
    program: &'p Program,
    constants: Vec<i64>,
    cells: FxHashMap<i64, u32>,
    call_sites: u32,
}

impl Decoder<'_> {
    /// The kind, the operands and the target, unless it is left to the general step.
    fn decode(
        &mut self,
        statement: &Statement,
        next: Option<&Statement>,
    ) -> Option<(Kind, [Slot; 3], u32)> {
        let [first, second, third] = statement.operands;
        if let Some(distance) = pointer_move(statement) {
            return Some((Kind::MovePointer, [Slot::number(distance.cast_unsigned()); 3], 0));
        }
        let mut operands = [self.slot(first)?, self.slot(second)?, self.slot(third)?];
        let mut target = self.target(first).or(self.target(second)).unwrap_or(0);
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
            Opcode::Set => Kind::Set,
            Opcode::AddI => Kind::AddI,
            Opcode::SubI => Kind::SubI,
            Opcode::MulI => Kind::MulI,
            Opcode::DivI => Kind::DivI,
            Opcode::AddF => Kind::AddF,
            Opcode::SubF => Kind::SubF,
            Opcode::MulF => Kind::MulF,
            Opcode::DivF => Kind::DivF,
            Opcode::LtI | Opcode::GtI => {
                compare(Kind::LtI, Kind::JumpIfLess, Kind::JumpUnlessLess)?
            }
            Opcode::EqI | Opcode::Not => {
                compare(Kind::EqI, Kind::JumpIfEqual, Kind::JumpUnlessEqual)?
            }
            Opcode::LtF | Opcode::GtF => Kind::LtF,
            Opcode::EqF => Kind::EqF,
            Opcode::And => Kind::And,
            Opcode::Or => Kind::Or,
            Opcode::Int2Float => Kind::Int2Float,
            Opcode::Float2Int => Kind::Float2Int,
            Opcode::Create => Kind::Create,
            Opcode::Copy => Kind::Copy,
            Opcode::GetSize => Kind::GetSize,
            Opcode::GetWord => Kind::GetWord,
            Opcode::SetWord => Kind::SetWord,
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
                    target = self.call_sites;
                    self.call_sites += 1;
                    Kind::CallString
                }
            }
            _ => return None,
        };
        Some((kind, operands, target))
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
