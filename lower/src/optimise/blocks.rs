//! Removes the blocks that nothing reaches, and joins those that always run one after the other.

use std::mem;

use crate::mir::{BlockId, Exit, Function};

/// Keeps the order of the blocks that stay, and tells how many edges lead to each.
pub(crate) fn tidy(function: &mut Function) -> Vec<u32> {
    let mut edges_into = count_edges(function);
    let blocks = &mut function.blocks;
    let sole_jump = |exit: Exit| match exit {
        Exit::Jump(target) if edges_into[target.index()] == 1 => Some(target.index()),
        _ => None,
    };

    let mut stays: Vec<bool> = edges_into.iter().map(|&edges| edges > 0).collect();
    for (block, _) in blocks.iter().zip(&edges_into).filter(|&(_, &edges)| edges > 0) {
        if let Some(next) = sole_jump(block.exit) {
            stays[next] = false;
        }
    }
    if !stays.contains(&false) {
        return edges_into;
    }

    let mut new_ids: Vec<BlockId> = vec![BlockId::ENTRY; blocks.len()];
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

    keep_those_that_stay(blocks, &stays);
    keep_those_that_stay(&mut edges_into, &stays);
    for target in blocks.iter_mut().flat_map(|block| block.exit.successors_mut()) {
        *target = new_ids[target.index()];
    }
    edges_into
}

fn keep_those_that_stay<T>(values: &mut Vec<T>, stays: &[bool]) {
    let mut stays = stays.iter();
    values.retain(|_| stays.next() == Some(&true));
}

/// How many edges lead to each block from blocks that can be reached. The call counts as one.
fn count_edges(function: &Function) -> Vec<u32> {
    let mut edges_into: Vec<u32> = vec![0; function.blocks.len()];
    let mut pending = Vec::with_capacity(function.blocks.len());
    edges_into[BlockId::ENTRY.index()] = 1;
    pending.push(BlockId::ENTRY);
    while let Some(block) = pending.pop() {
        for next in function.blocks[block.index()].exit.successors() {
            edges_into[next.index()] += 1;
            if edges_into[next.index()] == 1 {
                pending.push(next);
            }
        }
    }
    edges_into
}
