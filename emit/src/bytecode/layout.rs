//! Arranges a function's blocks so that its loops are regular, which the JIT relies on.
//!
//! A regular loop is a range of blocks that is entered only at its first, the *header*, and has one
//! backward jump, at its end. MIR is in the order of the source, but it enters a loop at the test
//! below the body, and jump threading has copied branches to the jumps that led to them.

mod loops;

use quern_db::Site;
use quern_lower::mir::{self, BlockId, Exit};

/// A block that borrows its instructions, so that it is cheap to copy and to split.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    pub instrs: &'a [mir::Instr],
    pub exit: Exit,
    pub exit_site: Site,
}

pub(super) fn lay_out(function: &mir::Function) -> Vec<Block<'_>> {
    let blocks = function.blocks.iter().map(|block| Block {
        instrs: &block.instrs,
        exit: block.exit,
        exit_site: block.exit_site,
    });
    let mut layout = Layout { blocks: blocks.collect(), places: Vec::new() };
    layout.join_copied_branches();
    layout.regularise_loops();
    layout.blocks
}

struct Layout<'a> {
    /// The blocks in their order, followed by those that a pass has added and not yet settled.
    blocks: Vec<Block<'a>>,
    /// For each added block, the index of the block that it is to come before.
    places: Vec<usize>,
}

impl<'a> Layout<'a> {
    /// Gives each set of equal branches one block, which the others jump to.
    fn join_copied_branches(&mut self) {
        let targets = |(index, block): (usize, &Block<'_>)| match block.exit {
            Exit::Branch { then, otherwise, .. } => Some(([then, otherwise], index)),
            _ => None,
        };
        let mut branches: Vec<_> = self.blocks.iter().enumerate().filter_map(targets).collect();
        branches.sort_unstable();
        let mut forwarded = Vec::new();
        for alike in branches.chunk_by(|one, other| one.0 == other.0).filter(|it| it.len() > 1) {
            let (targets, last) = alike[alike.len() - 1];
            let exit = self.blocks[last].exit;
            let copies = alike.iter().map(|&(_, index)| index);
            let copies: Vec<_> = copies.filter(|&index| self.blocks[index].exit == exit).collect();
            if copies.len() == 1 {
                continue;
            }
            // A branch that leads backwards either way was copied from the top of a loop.
            let is_from_top = targets.iter().all(|target| target.index() <= last);
            let top = copies.iter().rfind(|&&at| targets.iter().all(|target| at < target.index()));
            let original = top.filter(|_| is_from_top).map_or(last, |&top| top);
            let joined = self.add(Block { instrs: &[], ..self.blocks[original] }, original + 1);
            for copy in copies {
                self.blocks[copy].exit = Exit::Jump(joined);
                if self.blocks[copy].instrs.is_empty() {
                    forwarded.push((BlockId(copy as u32), joined));
                }
            }
        }
        forwarded.sort_unstable();
        for target in self.blocks.iter_mut().flat_map(|block| block.exit.successors_mut()) {
            if let Ok(found) = forwarded.binary_search_by_key(target, |&(from, _)| from) {
                *target = forwarded[found].1;
            }
        }
        self.settle();
    }

    /// Adds a block that [`Layout::settle`] will put before the one with the index `place`.
    fn add(&mut self, block: Block<'a>, place: usize) -> BlockId {
        self.blocks.push(block);
        self.places.push(place);
        BlockId(self.blocks.len() as u32 - 1)
    }

    /// Moves the added blocks to their places, drops what cannot be reached, and numbers the rest.
    fn settle(&mut self) {
        if self.places.is_empty() {
            return;
        }
        let mut is_reached = vec![false; self.blocks.len()];
        let mut pending = vec![BlockId::ENTRY];
        while let Some(block) = pending.pop() {
            if !std::mem::replace(&mut is_reached[block.index()], true) {
                pending.extend(self.blocks[block.index()].exit.successors());
            }
        }
        let first_added = self.blocks.len() - self.places.len();
        let mut order: Vec<_> = (0..self.blocks.len()).filter(|&it| is_reached[it]).collect();
        order.sort_by_key(|&index| match index.checked_sub(first_added) {
            Some(added) => (self.places[added], false),
            None => (index, true),
        });
        let mut new_ids = vec![BlockId::ENTRY; self.blocks.len()];
        for (id, &index) in (0..).zip(&order) {
            new_ids[index] = BlockId(id);
        }
        self.blocks = order.iter().map(|&index| self.blocks[index]).collect();
        for target in self.blocks.iter_mut().flat_map(|block| block.exit.successors_mut()) {
            *target = new_ids[target.index()];
        }
        self.places.clear();
    }
}
