//! Which strings may be extended in place.
//!
//! A chunk is never freed, so copying the left side at each `+` of a long sum would take time and
//! memory in the square of its length. But nothing else can see the partial sums.

use quern_lower::mir::{Builtin, Function, Op, Var};
use rustc_hash::FxHashSet;

/// The variables that are read in one place only, and there hold what a concatenation has just made.
pub(super) fn unshared_strings(function: &Function) -> FxHashSet<Var> {
    let is_concat = |op: &Op| matches!(op, Op::Builtin(Builtin::Concat, _));
    let mut unshared = FxHashSet::default();
    if !function.blocks.iter().flat_map(|block| &block.instrs).any(|it| is_concat(&it.op)) {
        return unshared;
    }
    let mut was_read = vec![false; function.vars.len()];
    // For each variable whose last write was a concatenation, the block that has that write.
    let mut made_in = vec![None; function.vars.len()];
    for (index, block) in function.blocks.iter().enumerate() {
        let instrs = block.instrs.iter().map(|it| (it.op.operands(), it.dst, is_concat(&it.op)));
        for (operands, dst, is_concat) in instrs.chain([(block.exit.operands(), None, false)]) {
            for var in operands.iter().filter_map(|operand| operand.as_var()) {
                if std::mem::replace(&mut was_read[var.index()], true) {
                    unshared.remove(&var);
                } else if made_in[var.index()] == Some(index) {
                    unshared.insert(var);
                }
            }
            if let Some(dst) = dst {
                made_in[dst.index()] = is_concat.then_some(index);
            }
        }
    }
    unshared
}
