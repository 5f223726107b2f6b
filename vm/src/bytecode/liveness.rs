//! Which slots hold a value that will still be read.
//!
//! The collector asks about references, to find its roots. Machine code asks about every slot, to
//! know what it must hand back to the interpreter.

use fixedbitset::FixedBitSet;

use super::{Instr, Slot};

/// A block of up to this many instructions is never cut up.
const SHORT_BLOCK: usize = 32;

/// Which of some slots are live at the start of each basic block of one function.
pub struct Liveness {
    /// The slot that each bit of a set stands for, in order.
    tracked: Vec<Slot>,
    /// The first instruction of each block, in order, and then the end of the code.
    bounds: Vec<usize>,
    live_in: Vec<FixedBitSet>,
}

impl Liveness {
    /// `tracked` must be in order. If `code` is only part of a function, all of them count as live
    /// outside it.
    pub fn new(code: &[Instr], tracked: impl Iterator<Item = Slot>) -> Liveness {
        let tracked: Vec<Slot> = tracked.collect();
        // Each question reads the rest of a block, so long ones are cut up. The pieces are longer
        // where the sets are large, which keeps the memory in proportion to the code.
        let longest = SHORT_BLOCK.max(tracked.len() / SHORT_BLOCK);
        let mut bounds: Vec<usize> = (0..code.len()).step_by(longest).chain([code.len()]).collect();
        for (index, instr) in code.iter().enumerate() {
            bounds.extend(instr.target(index).filter(|&target| target < code.len()));
            if instr.target(index).is_some() || !instr.falls_through() {
                bounds.push(index + 1);
            }
        }
        bounds.sort_unstable();
        bounds.dedup();
        let live_in = vec![FixedBitSet::with_capacity(tracked.len()); bounds.len() - 1];
        let mut liveness = Liveness { tracked, bounds, live_in };

        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for block in (0..liveness.live_in.len()).rev() {
                let live = liveness.set_before(liveness.bounds[block], code);
                has_changed |= live != liveness.live_in[block];
                liveness.live_in[block] = live;
            }
        }
        liveness
    }

    /// What is live just before the instruction at `index`.
    pub fn before(&self, index: usize, code: &[Instr]) -> Box<[Slot]> {
        self.slots(&self.set_before(index, code))
    }

    /// What is live while the call at `index` waits for its result.
    pub fn during_call(&self, index: usize, code: &[Instr]) -> Box<[Slot]> {
        let mut live = self.set_before(index + 1, code);
        self.set(&mut live, code[index].operands().dst, false);
        self.slots(&live)
    }

    fn slots(&self, live: &FixedBitSet) -> Box<[Slot]> {
        live.ones().map(|bit| self.tracked[bit]).collect()
    }

    fn set_before(&self, index: usize, code: &[Instr]) -> FixedBitSet {
        let mut live = FixedBitSet::with_capacity(self.tracked.len());
        if index >= code.len() {
            live.insert_range(..);
            return live;
        }
        let last = self.bounds[self.block_of(index) + 1] - 1;
        let next = code[last].falls_through().then_some(last + 1);
        for successor in next.into_iter().chain(code[last].target(last)) {
            match self.live_in.get(self.block_of(successor)) {
                Some(live_in) => live.union_with(live_in),
                None => live.insert_range(..),
            }
        }
        for instr in code[index..=last].iter().rev() {
            let operands = instr.operands();
            self.set(&mut live, operands.dst, false);
            self.set(&mut live, operands.sources(), true);
        }
        live
    }

    fn set(&self, live: &mut FixedBitSet, slots: impl IntoIterator<Item = Slot>, is_live: bool) {
        for slot in slots {
            if let Ok(bit) = self.tracked.binary_search_by_key(&slot.0, |slot| slot.0) {
                live.set(bit, is_live);
            }
        }
    }

    fn block_of(&self, index: usize) -> usize {
        self.bounds.partition_point(|&start| start <= index) - 1
    }
}
