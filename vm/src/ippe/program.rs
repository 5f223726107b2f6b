//! A program with its variables, literals and labels numbered.

use std::collections::HashMap;
use std::ops::Range;

use num_bigint::BigInt;

use super::instruction::{Kind, Opcode, Operand};
use super::value::{MAX_INTEGER_BITS, parse_integer};
use super::{Instruction, Problem, ProblemKind, text};

#[derive(Debug, Default)]
pub struct Program {
    /// One for each instruction other than `LABEL`.
    pub(super) ops: Vec<Op>,
    /// For each op, where it is written, and the label that it jumps to, if any.
    pub(super) origins: Vec<(Range<usize>, String)>,
    pub(super) cells: Vec<Cell>,
    /// In alphabetical order, each with its address.
    pub(super) labels: Vec<(String, u32)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Op {
    pub opcode: Opcode,
    /// Each is the index of a cell, except that a label is the index of the op to jump to.
    pub operands: [u32; 3],
}

/// A jump to a label that does not exist is an error only when it is taken.
pub(super) const MISSING_LABEL: u32 = u32::MAX;

/// Variables and literals lie side by side, so an op need not know which it reads.
#[derive(Debug)]
pub(super) enum Cell {
    Variable(String),
    Integer(BigInt),
    String(Vec<char>),
}

impl Program {
    pub fn new(instructions: &[Instruction]) -> Result<Program, Vec<Problem>> {
        let (mut labels, mut problems, mut address) = (HashMap::new(), Vec::new(), 0);
        for Instruction { opcode, operands, span } in instructions {
            if *opcode != Opcode::Label {
                address += 1;
                continue;
            }
            let name = &*operands[0].text;
            if let Some(&(_, first)) = labels.get(name) {
                let message = format!("the label `{name}` is defined twice");
                let problem = ProblemKind::DuplicateLabel.at(span.clone(), message);
                problems.push(problem.first_defined_at(Range::clone(first)));
            } else {
                labels.insert(name, (address, span));
            }
        }
        let (mut program, mut variables) = (Program::default(), HashMap::new());
        for Instruction { opcode, operands, span } in
            instructions.iter().filter(|it| it.opcode != Opcode::Label)
        {
            let mut op = Op { opcode: *opcode, operands: [0; 3] };
            for (number, Operand { kind, text }) in op.operands.iter_mut().zip(operands) {
                *number = match kind {
                    Kind::Label => {
                        labels.get(&**text).map_or(MISSING_LABEL, |&(address, _)| address)
                    }
                    Kind::Variable => *variables
                        .entry(text)
                        .or_insert_with(|| program.cell(Cell::Variable(text.clone()))),
                    Kind::String => program.cell(Cell::String(text::unescape(text))),
                    Kind::Integer => program.cell(Cell::Integer(
                        parse_integer(text).flatten().unwrap_or_else(|| {
                            let message =
                                format!("an integer may have at most {MAX_INTEGER_BITS} bits");
                            problems.push(ProblemKind::NumberTooLarge.at(span.clone(), message));
                            BigInt::ZERO
                        }),
                    )),
                };
            }
            let label = operands.first().filter(|first| first.kind == Kind::Label);
            program
                .origins
                .push((span.clone(), label.map(|label| label.text.clone()).unwrap_or_default()));
            program.ops.push(op);
        }
        program.labels =
            labels.into_iter().map(|(name, (address, _))| (name.to_owned(), address)).collect();
        program.labels.sort_unstable();
        if problems.is_empty() { Ok(program) } else { Err(problems) }
    }

    fn cell(&mut self, cell: Cell) -> u32 {
        self.cells.push(cell);
        self.cells.len() as u32 - 1
    }
}
