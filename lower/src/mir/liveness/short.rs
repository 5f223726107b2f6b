//! Liveness in a function so short that a set of its variables fits one machine word.

use super::bits::ones;
use crate::mir::{Block, BlockId, Function, Operand, Var};

/// It can take a sweep for each block until nothing changes.
const MAX_BLOCKS: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct ShortLiveness(Vec<BlockSets>);

/// Bit `n` stands for `Var(n)`.
#[derive(Clone, Copy, Debug)]
struct BlockSets {
    /// Starts as what the block reads before writing it, and grows to the answer.
    live_in: u64,
    live_out: u64,
    written: u64,
}

impl ShortLiveness {
    /// Gives `None` if the function is too long.
    pub fn new(function: &Function) -> Option<ShortLiveness> {
        if function.vars.len() > u64::BITS as usize || function.blocks.len() > MAX_BLOCKS {
            return None;
        }
        let mut blocks: Vec<_> = function.blocks.iter().map(BlockSets::within).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, block) in function.blocks.iter().enumerate().rev() {
                let successors = block.exit.successors();
                let live_out = successors.fold(0, |set, next| set | blocks[next.index()].live_in);
                let sets = &mut blocks[index];
                let live_in = sets.live_in | live_out & !sets.written;
                changed |= live_in != sets.live_in;
                (sets.live_in, sets.live_out) = (live_in, live_out);
            }
        }
        Some(ShortLiveness(blocks))
    }

    pub fn live_in(&self, block: BlockId) -> impl Iterator<Item = Var> {
        ones(self.0[block.index()].live_in).map(Var)
    }

    pub fn live_out(&self, block: BlockId) -> impl Iterator<Item = Var> {
        ones(self.0[block.index()].live_out).map(Var)
    }

    pub fn is_live_out(&self, block: BlockId, var: Var) -> bool {
        self.0[block.index()].live_out & set_of(Some(var)) != 0
    }
}

impl BlockSets {
    /// What a block reads and writes by itself.
    fn within(block: &Block) -> BlockSets {
        let read = |all: &[Operand]| all.iter().fold(0, |set, it| set | set_of(it.as_var()));
        let (mut live_in, mut written) = (0, 0);
        for instr in &block.instrs {
            live_in |= read(instr.op.operands()) & !written;
            written |= set_of(instr.dst);
        }
        live_in |= read(block.exit.operands()) & !written;
        BlockSets { live_in, live_out: 0, written }
    }
}

fn set_of(var: Option<Var>) -> u64 {
    var.map_or(0, |var| 1 << var.0)
}
