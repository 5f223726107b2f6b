//! Finds the temporaries that can stay on the JVM's operand stack and need no local.

use quern_lower::mir::{Function, Instr, Operand};

/// Bounds the recursion that writes an expression.
const MAX_DEPTH: usize = 64;

/// For each variable, the instruction that computes it, if that can be written in place of the
/// variable's only use. Instructions keep their order, so their effects do too.
pub fn nested_instrs(function: &Function) -> Vec<Option<&Instr>> {
    let is_temporary = temporaries(function);
    let mut nested = vec![None; function.vars.len()];
    for block in &function.blocks {
        // The latest instructions whose values nothing has taken yet, with their depths.
        let mut waiting: Vec<(&Instr, usize)> = Vec::new();
        let mut take = |operands: &[Operand], waiting: &mut Vec<_>| {
            let mut deepest = 0;
            for var in operands.iter().rev().filter_map(|operand| operand.as_var()) {
                let computes_var = |(instr, _): &mut (&Instr, usize)| instr.dst == Some(var);
                if let Some((instr, depth)) = waiting.pop_if(computes_var) {
                    nested[var.index()] = Some(instr);
                    deepest = deepest.max(depth);
                }
            }
            deepest
        };
        for instr in &block.instrs {
            let depth = take(instr.op.operands(), &mut waiting) + 1;
            if depth < MAX_DEPTH && instr.dst.is_some_and(|var| is_temporary[var.index()]) {
                waiting.push((instr, depth));
            } else {
                waiting.clear();
            }
        }
        take(block.exit.operands(), &mut waiting);
    }
    nested
}

/// Whether each variable is written once and read once.
fn temporaries(function: &Function) -> Vec<bool> {
    let mut writes = vec![0_u32; function.vars.len()];
    let mut reads = writes.clone();
    writes[..function.param_count].fill(1);
    for block in &function.blocks {
        for var in block.instrs.iter().filter_map(|instr| instr.dst) {
            writes[var.index()] += 1;
        }
        let operands = block.instrs.iter().flat_map(|instr| instr.op.operands());
        for var in operands.chain(block.exit.operands()).filter_map(|operand| operand.as_var()) {
            reads[var.index()] += 1;
        }
    }
    writes.into_iter().zip(reads).map(|counts| counts == (1, 1)).collect()
}
