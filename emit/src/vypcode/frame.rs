//! Shrink-wrapping: choosing where `$SP` is moved past the frame.
//!
//! On entry `$SP` points at the frame's first word, and the frame can be used as it is. Only a call
//! needs `$SP` above it. So the move is put off until then, and a path without calls, such as the
//! base case of a recursion, never pays for it.

use quern_lower::mir::Function;

use super::call::is_call;

/// Whether `$SP` is above the frame at each end of a block.
#[derive(Clone, Copy, Default)]
pub(super) struct Raised {
    pub at_entry: bool,
    pub at_exit: bool,
}

/// Raises `$SP` in each block with a call, and wherever else the two ends of a jump would disagree.
pub(super) fn raised(function: &Function) -> Vec<Raised> {
    let blocks = &function.blocks;
    let mut raised = vec![Raised::default(); blocks.len()];
    let mut pending: Vec<usize> = (0..blocks.len())
        .filter(|&it| blocks[it].instrs.iter().any(|it| is_call(&it.op)))
        .collect();
    if pending.is_empty() {
        return raised;
    }
    let mut predecessors = vec![Vec::new(); blocks.len()];
    for (index, block) in blocks.iter().enumerate() {
        block.exit.successors().for_each(|successor| predecessors[successor.index()].push(index));
    }
    while let Some(block) = pending.pop() {
        raised[block].at_exit = true;
        for successor in blocks[block].exit.successors().map(|it| it.index()) {
            if !std::mem::replace(&mut raised[successor].at_entry, true) {
                pending.push(successor);
                pending.extend(&predecessors[successor]);
            }
        }
    }
    raised
}
