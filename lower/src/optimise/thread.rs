//! Jump threading: sends each edge straight to the first block that does some work.
//!
//! A jump to a block that only branches or returns becomes that branch or return. For the jump
//! that closes a loop, this puts the test at the bottom, and saves a jump in each iteration.

use super::fold::decide;
use crate::mir::{Block, BlockId, Condition, Exit, Function, Op, Operand};

/// How many branches one edge may pass. They can form a cycle.
const MAX_HOPS: usize = 8;
/// How far back from the end of a block to look for the constant that decides a branch.
const LOOK_BACK: usize = 8;

/// Tells whether any exit changed.
pub(super) fn thread_jumps(function: &mut Function) -> bool {
    let mut changed = skip_empty_blocks(&mut function.blocks);
    // Backwards, so that a run of forward branches collapses in one pass.
    for index in (0..function.blocks.len()).rev() {
        let block = &function.blocks[index];
        let (mut exit, mut site) = (block.exit, block.exit_site);
        if let Exit::Branch { condition, then, otherwise } = exit {
            let then = follow(function, block, then, Some((condition, true)));
            let otherwise = follow(function, block, otherwise, Some((condition, false)));
            let same = then == otherwise;
            exit =
                if same { Exit::Jump(then) } else { Exit::Branch { condition, then, otherwise } };
        }
        if let Exit::Jump(target) = exit {
            let target = follow(function, block, target, None);
            let next = &function.blocks[target.index()];
            exit = Exit::Jump(target);
            if next.instrs.is_empty() && !matches!(next.exit, Exit::Jump(_)) {
                (exit, site) = (next.exit, next.exit_site);
            }
        }
        let block = &mut function.blocks[index];
        changed |= block.exit != exit;
        (block.exit, block.exit_site) = (exit, site);
    }
    changed
}

/// Points each edge past the blocks that do nothing but jump. A cycle of them shrinks to one.
fn skip_empty_blocks(blocks: &mut [Block]) -> bool {
    if !blocks.iter().any(|block| block.instrs.is_empty() && matches!(block.exit, Exit::Jump(_))) {
        return false;
    }
    let mut destinations: Vec<Option<BlockId>> = vec![None; blocks.len()];
    let mut path: Vec<BlockId> = Vec::new();
    for start in (0..blocks.len() as u32).map(BlockId) {
        let mut at = start;
        let destination = loop {
            if let Some(known) = destinations[at.index()] {
                break known;
            }
            destinations[at.index()] = Some(at);
            path.push(at);
            let block = &blocks[at.index()];
            match block.exit {
                Exit::Jump(next) if block.instrs.is_empty() => at = next,
                _ => break at,
            }
        };
        for passed in path.drain(..) {
            destinations[passed.index()] = Some(destination);
        }
    }

    let mut changed = false;
    for target in blocks.iter_mut().flat_map(|block| block.exit.successors_mut()) {
        let destination = destinations[target.index()].unwrap_or(*target);
        changed |= destination != *target;
        *target = destination;
    }
    changed
}

/// Where the edge from `from` to `target` leads after the bare branches whose outcome is known on
/// it. `taken` is the condition that chose this edge, with its outcome.
fn follow(
    function: &Function,
    from: &Block,
    mut target: BlockId,
    taken: Option<(Condition, bool)>,
) -> BlockId {
    for _ in 0..MAX_HOPS {
        let block = &function.blocks[target.index()];
        let (&Exit::Branch { condition, then, otherwise }, []) = (&block.exit, &*block.instrs)
        else {
            break;
        };
        let outcome = match taken {
            Some((same, holds)) if same == condition => Some(holds),
            _ => {
                let [left, right] = condition.operands;
                let Some(left) = constant_after(from, left) else { break };
                let Some(right) = constant_after(from, right) else { break };
                let operands = [left, right];
                decide(Condition { operands, ..condition }, &function.strings)
            }
        };
        let Some(holds) = outcome else { break };
        target = if holds { then } else { otherwise };
    }
    target
}

/// The constant that `block` leaves in `operand`, if that is easy to see.
fn constant_after(block: &Block, operand: Operand) -> Option<Operand> {
    let Operand::Var(var) = operand else { return Some(operand) };
    let write = block.instrs.iter().rev().take(LOOK_BACK).find(|instr| instr.dst == Some(var));
    match write.map(|instr| &instr.op) {
        Some(&Op::Copy(constant @ Operand::Const(_))) => Some(constant),
        _ => None,
    }
}
