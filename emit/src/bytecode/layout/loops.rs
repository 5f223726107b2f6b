//! Gives each loop one way in and one way back.

use std::collections::{BTreeMap, BTreeSet};

use quern_lower::mir::{BlockId, Exit};

use super::{Block, Layout};

/// A jump into the middle of several nested loops is moved out of one of them in each round.
const MAX_ROUNDS: usize = 4;

/// The blocks from the target of some backward jumps to the last of them.
#[derive(Clone, Copy)]
struct Loop {
    header: usize,
    last: usize,
}

impl Layout<'_> {
    pub(super) fn regularise_loops(&mut self) {
        let mut loops = self.loops();
        if loops.is_empty() {
            return;
        }
        // However the loops nest, the function grows no more than threefold.
        let mut allowance = 2 * self.blocks.iter().map(size).sum::<usize>();
        for _ in 0..MAX_ROUNDS {
            self.copy_side_entries(&loops, &mut allowance);
            if self.places.is_empty() {
                break;
            }
            self.settle();
            loops = self.loops();
        }
        self.add_latches(&loops);
        self.settle();
    }

    /// In the order of their headers.
    fn loops(&self) -> Vec<Loop> {
        let backward = self.edges().filter(|(from, to)| to <= from);
        let mut lasts = BTreeMap::new();
        lasts.extend(backward.map(|(from, to)| (to, from)));
        lasts.into_iter().map(|(header, last)| Loop { header, last }).collect()
    }

    fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let blocks = self.blocks.iter().enumerate();
        blocks.flat_map(|(from, block)| block.exit.successors().map(move |to| (from, to.index())))
    }

    /// Copies what runs between a jump into the middle of a loop and its header, to just before the
    /// loop. Usually that is the loop's test, and this is *loop inversion*.
    fn copy_side_entries(&mut self, loops: &[Loop], allowance: &mut usize) {
        let around = innermost_loops(loops, self.blocks.len());
        let side_entry = |(from, to): (usize, usize)| {
            let Loop { header, last } = around[to]?;
            (from < header || from > last).then_some(((header, last), from, to))
        };
        let mut entries: Vec<_> = self.edges().filter_map(side_entry).collect();
        entries.sort_unstable();
        // Outer loops come first, so they copy inner ones before any jump in those is redirected.
        for entries in entries.chunk_by(|one, other| one.0 == other.0) {
            let (header, last) = entries[0].0;
            let mut pending: Vec<_> = entries.iter().map(|&(_, _, to)| to).collect();
            let mut originals = BTreeSet::new();
            while let Some(index) = pending.pop() {
                if header < index && index <= last && originals.insert(index) {
                    let Some(left) = allowance.checked_sub(size(&self.blocks[index])) else {
                        return;
                    };
                    *allowance = left;
                    pending.extend(self.blocks[index].exit.successors().map(BlockId::index));
                }
            }
            let copy = |index: usize| (index, self.add(self.blocks[index], header));
            let copies: BTreeMap<_, _> = originals.into_iter().map(copy).collect();
            let sources = entries.iter().map(|&(_, from, _)| from);
            for from in sources.chain(copies.values().map(|copy| copy.index())) {
                for target in self.blocks[from].exit.successors_mut() {
                    *target = copies.get(&target.index()).copied().unwrap_or(*target);
                }
            }
        }
    }

    /// Where a loop has several ways back, or one from within an inner loop, they all go forward
    /// to a new block at its end, the *latch*.
    fn add_latches(&mut self, loops: &[Loop]) {
        let mut ways_back: Vec<_> =
            self.edges().filter(|(from, to)| to <= from).map(|(from, to)| (to, from)).collect();
        ways_back.sort_unstable();
        let ways_back = ways_back.chunk_by(|one, other| one.0 == other.0);
        // The outermost of the loops that start later, with the nearest on top.
        let mut later: Vec<Loop> = Vec::new();
        for (&Loop { header, last }, ways) in loops.iter().rev().zip(ways_back.rev()) {
            let (mut end, mut needs_latch) = (last, ways.len() > 1);
            while let Some(inner) = later.pop_if(|inner| inner.header <= end) {
                needs_latch |= inner.last >= end;
                end = end.max(inner.last);
            }
            later.push(Loop { header, last: end });
            if !needs_latch {
                continue;
            }
            let header = BlockId(header as u32);
            let latch = Block { instrs: &[], exit: Exit::Jump(header), ..self.blocks[last] };
            let latch = self.add(latch, end + 1);
            for &(_, from) in ways {
                let targets = self.blocks[from].exit.successors_mut();
                targets.filter(|target| **target == header).for_each(|target| *target = latch);
            }
        }
    }
}

/// For each block, the innermost loop that holds it other than as its header.
fn innermost_loops(loops: &[Loop], block_count: usize) -> Vec<Option<Loop>> {
    let (mut loops, mut open) = (loops.iter().peekable(), Vec::<Loop>::new());
    let innermost = |index: usize| {
        while open.pop_if(|it| it.last < index).is_some() {}
        let around = open.last().copied();
        // One that starts in another and outlasts it has come back to that one's test. It gets its
        // true header when the test is copied.
        let starting = loops.next_if(|it| it.header == index);
        open.extend(starting.filter(|it| around.is_none_or(|around| it.last <= around.last)));
        around
    };
    (0..block_count).map(innermost).collect()
}

fn size(block: &Block<'_>) -> usize {
    block.instrs.len() + 1
}
