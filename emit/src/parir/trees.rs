//! Finds the temporaries that can stay on the operand stack, and so need no slot.
//!
//! PArIR wants an operation's last operand pushed first, which is also the order that PArL
//! evaluates them in. So a walk backwards from an instruction meets the code for its first operand,
//! then the code for its second, and so on.

use quern_db::with_stack;
use quern_lower::mir::{Arithmetic, Block, Function, Instr, Op, Operand, Scalar, Type};

/// For each variable, the instruction to put in place of its only use, if there is one.
pub(super) fn inlined(function: &Function) -> Vec<Option<&Instr>> {
    // A temporary is mentioned twice: where it is written, and where it is read.
    let mut mentions = vec![0; function.vars.len()];
    for block in &function.blocks {
        let operands =
            block.instrs.iter().flat_map(|instr| instr.op.operands()).chain(block.exit.operands());
        let written = block.instrs.iter().filter_map(|instr| instr.dst);
        operands
            .filter_map(|operand| operand.as_var())
            .chain(written)
            .for_each(|var| mentions[var.index()] += 1);
    }
    let mut finder = Finder { function, mentions, inlined: vec![None; function.vars.len()] };
    function.blocks.iter().for_each(|block| finder.block(block));
    finder.inlined
}

struct Finder<'a> {
    function: &'a Function,
    mentions: Vec<u32>,
    inlined: Vec<Option<&'a Instr>>,
}

impl<'a> Finder<'a> {
    fn block(&mut self, block: &'a Block) {
        let mut above = &block.instrs[..];
        self.operands(block.exit.operands(), &mut above);
        while let Some(instr) = above.split_off_last() {
            self.instr(instr, &mut above);
        }
    }

    fn instr(&mut self, instr: &'a Instr, above: &mut &'a [Instr]) {
        if !repeats_an_operand(self.function, instr) {
            with_stack(|| self.operands(instr.op.operands(), above));
        }
    }

    fn operands(&mut self, operands: &[Operand], above: &mut &'a [Instr]) {
        for var in operands.iter().filter_map(|operand| operand.as_var()) {
            let is_temporary = self.mentions[var.index()] == 2
                && matches!(self.function.vars[var.index()], Type::Scalar(_));
            if let Some((instr, rest)) =
                above.split_last().filter(|(last, _)| is_temporary && last.dst == Some(var))
            {
                *above = rest;
                self.inlined[var.index()] = Some(instr);
                self.instr(instr, above);
            }
        }
    }
}

/// PArIR cannot truncate, so these subtract a remainder from the value that it came from.
fn repeats_an_operand(function: &Function, instr: &Instr) -> bool {
    let is_float = |operand| function.type_of(operand) == Type::Scalar(Scalar::F64);
    match instr.op {
        Op::Arithmetic(Arithmetic::Div, [dividend, _]) => !is_float(dividend),
        Op::Convert(value) => is_float(value),
        _ => false,
    }
}
