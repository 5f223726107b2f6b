//! The shape of the graph: the order of its blocks, their dominators and their loops.
//!
//! One block *dominates* another if every way to the other leads through it.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::{Block, Graph, Op, Reason, Value};

pub struct Flow {
    /// The blocks that can be reached, in reverse postorder: only a loop's edges lead backwards.
    pub order: Vec<Block>,
    place_in_order: Vec<usize>,
    predecessors: Vec<Vec<Block>>,
    immediate_dominators: Vec<Block>,
    /// With the dominator tree numbered in preorder, a block's own number and its descendants'.
    dominated: Vec<Range<usize>>,
}

/// A loop with one way in. Its header dominates the rest of it.
pub struct Loop {
    /// The block that jumps to the header from outside.
    pub preheader: Block,
    pub header: Block,
    /// The blocks that jump back to the header.
    pub latches: Vec<Block>,
    /// In order.
    pub blocks: Vec<Block>,
    /// Whether it holds no other cycle.
    pub is_innermost: bool,
    members: FixedBitSet,
}

impl Flow {
    pub fn new(graph: &Graph) -> Flow {
        let (order, count) = (reverse_postorder(graph), graph.block_count());
        let mut flow = Flow {
            place_in_order: vec![usize::MAX; count],
            predecessors: vec![Vec::new(); count],
            immediate_dominators: vec![Graph::ENTRY; count],
            dominated: vec![0..0; count],
            order,
        };
        for (place, &block) in flow.order.iter().enumerate() {
            flow.place_in_order[block.index()] = place;
            for successor in graph[block].end.successors() {
                flow.predecessors[successor.index()].push(block);
            }
        }
        flow.find_dominators();
        flow.number_dominator_tree();
        flow
    }

    /// In order.
    pub fn predecessors(&self, block: Block) -> &[Block] {
        &self.predecessors[block.index()]
    }

    pub fn immediate_dominator(&self, block: Block) -> Block {
        self.immediate_dominators[block.index()]
    }

    /// A block dominates itself. One that is newer than this `Flow` is dominated by none.
    pub fn dominates(&self, dominator: Block, block: Block) -> bool {
        let numbers = |block: Block| self.dominated.get(block.index());
        numbers(dominator).zip(numbers(block)).is_some_and(|(all, one)| all.contains(&one.start))
    }

    pub fn leads_backwards(&self, from: Block, to: Block) -> bool {
        self.place_in_order[to.index()] <= self.place_in_order[from.index()]
    }

    pub fn starts_cycle(&self, block: Block) -> bool {
        self.predecessors(block).last().is_some_and(|&from| self.leads_backwards(from, block))
    }

    /// Inner loops come before the loops around them.
    pub fn loops(&self) -> Vec<Loop> {
        self.order.iter().rev().filter_map(|&header| self.loop_at(header)).collect()
    }

    pub fn loop_at(&self, header: Block) -> Option<Loop> {
        let (&preheader, latches) = self.predecessors(header).split_first()?;
        if latches.is_empty() || !latches.iter().all(|&latch| self.dominates(header, latch)) {
            return None;
        }
        let mut members = FixedBitSet::with_capacity(self.predecessors.len());
        members.insert(header.index());
        let (mut blocks, mut pending) = (vec![header], latches.to_vec());
        while let Some(block) = pending.pop() {
            if !members.put(block.index()) {
                blocks.push(block);
                pending.extend(self.predecessors(block));
            }
        }
        blocks.sort_unstable_by_key(|block| self.place_in_order[block.index()]);
        let is_innermost = !blocks[1..].iter().any(|&block| self.starts_cycle(block));
        Some(Loop { preheader, header, latches: latches.to_vec(), blocks, is_innermost, members })
    }

    /// Whether every whole pass of the loop runs `block`.
    pub fn is_on_every_pass(&self, block: Block, of: &Loop) -> bool {
        of.latches.iter().all(|&latch| self.dominates(block, latch))
    }

    /// The algorithm of Cooper, Harvey and Kennedy.
    fn find_dominators(&mut self) {
        let (mut is_first_round, mut has_changed) = (true, true);
        while std::mem::take(&mut has_changed) {
            for &block in &self.order[1..] {
                let predecessors = self.predecessors(block).iter().copied();
                let known = predecessors
                    .filter(|&from| !is_first_round || !self.leads_backwards(from, block));
                let dominator = known.reduce(|one, other| self.common_dominator(one, other));
                let dominator = dominator.expect("an earlier block leads here");
                has_changed |= is_first_round || dominator != self.immediate_dominator(block);
                self.immediate_dominators[block.index()] = dominator;
            }
            is_first_round = false;
        }
    }

    fn common_dominator(&self, mut one: Block, mut other: Block) -> Block {
        while one != other {
            let later = if self.leads_backwards(one, other) { &mut one } else { &mut other };
            *later = self.immediate_dominator(*later);
        }
        one
    }

    fn number_dominator_tree(&mut self) {
        let mut sizes = vec![1; self.dominated.len()];
        for &block in self.order[1..].iter().rev() {
            sizes[self.immediate_dominator(block).index()] += sizes[block.index()];
        }
        let mut next_child = vec![0; sizes.len()];
        for &block in &self.order {
            let next = &mut next_child[self.immediate_dominator(block).index()];
            let numbers = *next..*next + sizes[block.index()];
            *next = numbers.end;
            next_child[block.index()] = numbers.start + 1;
            self.dominated[block.index()] = numbers;
        }
    }
}

impl Loop {
    pub fn contains(&self, block: Block) -> bool {
        self.members.contains(block.index())
    }

    /// Whether `value` is defined outside the loop, and so is the same on each pass.
    pub fn is_invariant(&self, value: Value, graph: &Graph) -> bool {
        !self.contains(graph[value].block)
    }

    pub fn nodes(&self, graph: &Graph) -> Vec<Value> {
        self.blocks.iter().flat_map(|&block| &graph[block].nodes).copied().collect()
    }

    /// The guard that starts each pass by testing the fuel.
    pub fn poll(&self, graph: &Graph) -> Option<Value> {
        let first = graph[self.header].nodes.iter().copied().find(|&it| !graph[it].op.is_pure())?;
        let reason = graph[first].exit.as_ref()?.reason;
        (graph[first].op == Op::Guard && matches!(reason, Reason::Loop { .. })).then_some(first)
    }
}

pub(super) fn reverse_postorder(graph: &Graph) -> Vec<Block> {
    let mut is_seen = FixedBitSet::with_capacity(graph.block_count());
    let (mut order, mut path) = (Vec::new(), vec![Graph::ENTRY]);
    while let Some(&block) = path.last() {
        is_seen.insert(block.index());
        match graph[block].end.successors().iter().find(|it| !is_seen.contains(it.index())) {
            Some(&successor) => path.push(successor),
            None => order.extend(path.pop()),
        }
    }
    order.reverse();
    order
}
