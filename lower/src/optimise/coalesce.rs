//! Turns `t = op; x = t` into `x = op`, where nothing else reads `t`.

use crate::mir::{Function, Op, Operand};

pub(super) fn coalesce_copies(function: &mut Function) {
    let mut reads: Vec<u32> = vec![0; function.vars.len()];
    let mut count = |operands: &[Operand]| {
        operands.iter().filter_map(|it| it.as_var()).for_each(|var| reads[var.index()] += 1);
    };
    for block in &function.blocks {
        block.instrs.iter().for_each(|instr| count(instr.op.operands()));
        count(block.exit.operands());
    }

    for block in &mut function.blocks {
        block.instrs.dedup_by(|copy, before| {
            let Op::Copy(Operand::Var(source)) = copy.op else { return false };
            let joins = before.dst == Some(source) && reads[source.index()] == 1;
            if joins {
                before.dst = copy.dst;
            }
            joins
        });
    }
}
