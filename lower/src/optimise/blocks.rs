//! Removes the blocks that nothing reaches, and joins those that always run one after the other.

use std::mem;

use smallvec::smallvec;

use super::Table;
use crate::mir::{BlockId, Exit, Function};

/// Keeps the order of the blocks that stay, and tells whether any went.
pub(super) fn tidy(function: &mut Function) -> bool {
    let edges_into = count_edges(function);
    let blocks = &mut function.blocks;
    let sole_jump = |exit: Exit| match exit {
        Exit::Jump(target) if edges_into[target.index()] == 1 => Some(target.index()),
        _ => None,
    };

    let mut stays: Table<bool> = edges_into.iter().map(|&edges| edges > 0).collect();
    for (block, _) in blocks.iter().zip(&edges_into).filter(|&(_, &edges)| edges > 0) {
        if let Some(next) = sole_jump(block.exit) {
            stays[next] = false;
        }
    }
    if !stays.contains(&false) {
        return false;
    }

    let mut new_ids: Table<BlockId> = smallvec![BlockId::ENTRY; blocks.len()];
    for (id, head) in (0..).map(BlockId).zip((0..blocks.len()).filter(|&index| stays[index])) {
        new_ids[head] = id;
        // This ends: a cycle that can be reached has a block with two edges into it.
        while let Some(next) = sole_jump(blocks[head].exit) {
            let instrs = mem::take(&mut blocks[next].instrs);
            blocks[head].instrs.extend(instrs);
            blocks[head].exit = blocks[next].exit;
            blocks[head].exit_site = blocks[next].exit_site;
        }
    }

    let mut stays = stays.into_iter();
    blocks.retain(|_| stays.next() == Some(true));
    for target in blocks.iter_mut().flat_map(|block| block.exit.successors_mut()) {
        *target = new_ids[target.index()];
    }
    true
}

/// How many edges lead to each block from blocks that can be reached. The call counts as one.
pub(super) fn count_edges(function: &Function) -> Table<u32> {
    let mut edges_into: Table<u32> = smallvec![0; function.blocks.len()];
    let mut pending: Table<BlockId> = smallvec![BlockId::ENTRY];
    while let Some(block) = pending.pop() {
        edges_into[block.index()] += 1;
        if edges_into[block.index()] == 1 {
            pending.extend(function.blocks[block.index()].exit.successors());
        }
    }
    edges_into
}
