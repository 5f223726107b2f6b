//! Liveness in a function of any length.

use super::bits::Bits;
use crate::mir::{BlockId, Function, Operand, Var};

// How many words of bits are handed from block to block before `LongLiveness::new` gives up.
const FREE_WORDS: usize = 1 << 17;
const WORDS_PER_BLOCK: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct LongLiveness {
    crossing: Crossing,
    blocks: Vec<BlockSets>,
    live_out: Vec<Bits>,
}

/// The variables that some block reads before writing them. No other is live at a block's edge.
///
/// Most variables are temporaries that die in their own block. Only these get a bit, so the sets
/// stay small however long the function is.
#[derive(Clone, Debug)]
pub struct Crossing {
    /// The variable that each bit stands for.
    by_bit: Vec<Var>,
    vars: Vec<VarState>,
}

#[derive(Clone, Copy, Debug, Default)]
struct VarState {
    /// Present if some block reads the variable before writing it.
    bit: Option<u32>,
    /// The last block that was seen to write it.
    written_in: Option<BlockId>,
}

#[derive(Clone, Debug, Default)]
struct BlockSets {
    /// Starts as what the block reads before writing it, and grows to the answer.
    live_in: Bits,
    written: Bits,
}

impl LongLiveness {
    pub fn new(function: &Function) -> Result<LongLiveness, Crossing> {
        let mut liveness = LongLiveness::within_blocks(function);
        if liveness.crossing.by_bit.is_empty() || liveness.spread_backwards(function).is_some() {
            Ok(liveness)
        } else {
            Err(liveness.crossing)
        }
    }

    pub fn live_in(&self, block: BlockId) -> impl Iterator<Item = Var> {
        self.blocks[block.index()].live_in.iter().map(|bit| self.crossing.by_bit[bit])
    }

    pub fn live_out(&self, block: BlockId) -> impl Iterator<Item = Var> {
        self.live_out[block.index()].iter().map(|bit| self.crossing.by_bit[bit])
    }

    pub fn is_live_out(&self, block: BlockId, var: Var) -> bool {
        let live_out = &self.live_out[block.index()];
        self.crossing.vars[var.index()].bit.is_some_and(|bit| live_out.contains(bit))
    }

    /// What each block reads and writes by itself.
    fn within_blocks(function: &Function) -> LongLiveness {
        let mut vars = vec![VarState::default(); function.vars.len()];
        let mut crossing = Vec::with_capacity(8);
        let mut blocks: Vec<_> = function.blocks.iter().map(|_| BlockSets::default()).collect();

        for ((id, block), sets) in (0..).map(BlockId).zip(&function.blocks).zip(&mut blocks) {
            let mut read = |operands: &[Operand], vars: &mut [VarState]| {
                for var in operands.iter().filter_map(|operand| operand.as_var()) {
                    let state = &mut vars[var.index()];
                    if state.written_in != Some(id) {
                        sets.live_in.insert(*state.bit.get_or_insert_with(|| {
                            crossing.push(var);
                            crossing.len() as u32 - 1
                        }));
                    }
                }
            };
            for instr in &block.instrs {
                read(instr.op.operands(), &mut vars);
                if let Some(dst) = instr.dst {
                    vars[dst.index()].written_in = Some(id);
                }
            }
            read(block.exit.operands(), &mut vars);
        }

        for (block, sets) in function.blocks.iter().zip(&mut blocks) {
            let bits = block.instrs.iter().filter_map(|instr| vars[instr.dst?.index()].bit);
            bits.for_each(|bit| sets.written.insert(bit));
        }
        let live_out = function.blocks.iter().map(|_| Bits::default()).collect();
        LongLiveness { crossing: Crossing { by_bit: crossing, vars }, blocks, live_out }
    }

    /// Sweeps from the last block to the first until nothing changes, passing over the blocks
    /// whose successors have not changed since their last visit.
    fn spread_backwards(&mut self, function: &Function) -> Option<()> {
        let mut words_left = FREE_WORDS + WORDS_PER_BLOCK * self.blocks.len();
        let mut changed_in_sweep = vec![0; self.blocks.len()];
        let nothing = Bits::default();
        for sweep in 1.. {
            let mut changed = false;
            for (index, block) in function.blocks.iter().enumerate().rev() {
                let live_out = &mut self.live_out[index];
                let mut grew = false;
                for next in block.exit.successors().map(BlockId::index) {
                    if changed_in_sweep[next] + 1 >= sweep {
                        grew |= live_out.add_except(&self.blocks[next].live_in, &nothing);
                    }
                }
                let sets = &mut self.blocks[index];
                if grew {
                    words_left = words_left.checked_sub(live_out.word_count())?;
                }
                if grew && sets.live_in.add_except(live_out, &sets.written) {
                    changed_in_sweep[index] = sweep;
                    changed = true;
                }
            }
            if !changed {
                break;
            }
        }
        Some(())
    }
}

impl Crossing {
    pub fn contains(&self, var: Var) -> bool {
        self.vars[var.index()].bit.is_some()
    }

    pub fn iter(&self) -> impl Iterator<Item = Var> {
        self.by_bit.iter().copied()
    }
}
