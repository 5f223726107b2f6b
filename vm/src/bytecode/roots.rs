//! Finds the slots that hold live references.
//!
//! Frames are never cleared, so a slot that is not live may hold anything. Liveness is worked out
//! from the bytecode, and only for the functions that a collection finds on the stack.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::heap::Word;
use super::stack::Position;
use super::{Instr, Kind, Program, Slot};

#[derive(Default)]
pub struct Roots {
    by_function: FxHashMap<usize, Liveness>,
    by_point: FxHashMap<Point, Box<[Slot]>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    address: usize,
    /// The instruction is a call that has read its arguments, not one that is about to run.
    is_calling: bool,
}

impl Roots {
    /// Visits the live references of every frame. The instruction at `top` is about to run.
    pub fn visit(
        &mut self,
        program: &Program,
        stack: &mut [Word],
        top: Position,
        visit: &mut dyn FnMut(&mut Word),
    ) {
        let mut next = Some(top);
        while let Some(position) = next {
            let point = Point { address: position.address, is_calling: position.base != top.base };
            let live = self.by_point.entry(point);
            for slot in live.or_insert_with(|| live_at(point, program, &mut self.by_function)) {
                visit(&mut stack[position.base + slot.index()]);
            }
            next = position.caller(stack, program);
        }
    }
}

fn live_at(point: Point, program: &Program, cache: &mut FxHashMap<usize, Liveness>) -> Box<[Slot]> {
    let index = program.function_at(point.address);
    let function = &program.functions[index];
    let (code, kinds) =
        (&program.code[function.code.clone()], &program.slots[function.slots.clone()]);
    let at = point.address - function.code.start;
    if function.clears_references && at > 0 {
        return references(kinds).collect();
    }
    if function.clears_references {
        return references(&kinds[..function.param_count]).collect();
    }
    let liveness = cache.entry(index).or_insert_with(|| Liveness::new(code, kinds));
    let mut live = liveness.before(at + usize::from(point.is_calling), code);
    if point.is_calling {
        liveness.set(&mut live, code[at].operands().dst, false);
    }
    live.ones().map(|bit| liveness.references[bit]).collect()
}

fn references(kinds: &[Kind]) -> impl Iterator<Item = Slot> {
    (0..).zip(kinds).filter(|(_, kind)| **kind == Kind::Reference).map(|(index, _)| Slot(index))
}

/// The references that are live at the start of each basic block of one function.
struct Liveness {
    /// The slot that each bit of a set stands for, in order.
    references: Vec<Slot>,
    /// The first instruction of each block, in order, and then the end of the code.
    bounds: Vec<usize>,
    live_in: Vec<FixedBitSet>,
}

impl Liveness {
    fn new(code: &[Instr], kinds: &[Kind]) -> Liveness {
        let mut bounds = vec![0, code.len()];
        for (index, instr) in code.iter().enumerate() {
            bounds.extend(instr.target(index));
            if instr.target(index).is_some() || !instr.falls_through() {
                bounds.push(index + 1);
            }
        }
        bounds.sort_unstable();
        bounds.dedup();
        let references: Vec<Slot> = references(kinds).collect();
        let live_in = vec![FixedBitSet::with_capacity(references.len()); bounds.len() - 1];
        let mut liveness = Liveness { references, bounds, live_in };

        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for block in (0..liveness.live_in.len()).rev() {
                let live = liveness.before(liveness.bounds[block], code);
                has_changed |= live != liveness.live_in[block];
                liveness.live_in[block] = live;
            }
        }
        liveness
    }

    /// What is live just before the instruction at `index`.
    fn before(&self, index: usize, code: &[Instr]) -> FixedBitSet {
        let last = self.bounds[self.block_of(index) + 1] - 1;
        let next = code[last].falls_through().then_some(last + 1);
        let mut live = FixedBitSet::with_capacity(self.references.len());
        for successor in next.into_iter().chain(code[last].target(last)) {
            live.union_with(&self.live_in[self.block_of(successor)]);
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
            if let Ok(bit) = self.references.binary_search_by_key(&slot.0, |slot| slot.0) {
                live.set(bit, is_live);
            }
        }
    }

    fn block_of(&self, index: usize) -> usize {
        self.bounds.partition_point(|&start| start <= index) - 1
    }
}
