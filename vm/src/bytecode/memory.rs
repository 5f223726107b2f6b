//! Shares a run's memory between its heap and its stack, and decides when to collect what.

use super::heap::{Generation, Word};
use super::machine::Machine;
use super::stack::INLINING_ROOM;
use super::{FaultKind, Kind};

/// A stack may always go this deep, if memory allows. Deeper, it may take only an eighth of the
/// memory, so that an endless recursion ends quickly.
const GUARANTEED_DEPTH: usize = 1 << 20;

// Sizes in words. A run starts small, because touching memory is most of what a short one costs.
const FIRST_STACK_SIZE: usize = 256;
const FIRST_FREE_HEAP: usize = 2 << 10;
/// Small enough to stay in a processor's second-level cache.
const MIN_FREE_HEAP: usize = 32 << 10;
/// Up to this much is spent freely to make collections rare.
const GENEROUS_FREE_HEAP: usize = 2 << 20;
/// A heap that has begun to grow reserves this much, which costs nothing until it is touched. A
/// block of this size comes from the system, which can resize it without copying.
const AMPLE_HEAP: usize = 4 << 20;

/// After a large nursery has survived, this many are not collected.
const UNCOLLECTED_NURSERIES: u8 = 2;

/// What earlier collections have found.
#[derive(Clone, Copy, Default)]
pub struct History {
    /// The words that the last full collection kept.
    live: usize,
    /// The words that the last collection of young objects kept. It fades, so that one is tried again.
    survivors: usize,
    /// So many of the next nurseries are expected to survive, and are not collected.
    surviving_nurseries: u8,
}

impl Machine<'_> {
    pub(super) fn start_heap(&mut self) -> Result<(), FaultKind> {
        self.resize_heap(0, FIRST_FREE_HEAP, FIRST_FREE_HEAP)
    }

    /// Collects, and leaves at least `needed` words free.
    pub(super) fn make_room(&mut self, needed: usize) -> Result<(), FaultKind> {
        let survivors = self.empty_nursery();
        // Room in proportion to a collection's work keeps the total work linear.
        let roots = self.position.base + self.globals.len();
        let work = survivors + roots;
        // It shrinks slowly, since what survives varies much from one collection to the next.
        let nursery = (8 * work).max(self.nursery * 3 / 4);
        let nursery = nursery.clamp(MIN_FREE_HEAP, GENEROUS_FREE_HEAP).max(roots);
        self.nursery = self.options.fixed_nursery.unwrap_or(nursery);
        let free = needed.saturating_add(self.nursery);
        if self.spare_words().is_some_and(|spare| free <= spare)
            && self.nursery > 0
            && self.heap.used() + free <= self.heap_budget
            && self.heap.open(free)
        {
            return Ok(());
        }

        self.collect(Generation::All);
        let wanted = self.nursery + self.nursery / 2 + self.heap.used();
        self.resize_heap(needed, self.nursery, wanted).or_else(|_| {
            // The stack may still hold the room of a recursion that has returned.
            self.stack.truncate(self.stack_needed());
            self.stack.shrink_to_fit();
            self.resize_heap(needed, self.nursery, wanted)
        })
    }

    /// Makes every object old, in the way that looks cheapest. Gives how many words that has kept.
    fn empty_nursery(&mut self) -> usize {
        let (old, History { live, survivors, surviving_nurseries }) =
            (self.heap.old(), self.history);
        let young = self.heap.used() - old;
        // A dead old object keeps the young ones that it refers to, and they keep others. In a queue
        // that can be all of them, and then it is less work to mark what is really alive.
        if live < survivors {
            self.collect(Generation::All);
            self.history.survivors -= survivors.div_ceil(32);
            return self.history.live;
        }
        // While a program builds a large structure, nearly all that it makes survives. Finding that
        // out each time is a waste, and a full collection frees whatever is kept by mistake.
        if surviving_nurseries > 0 {
            self.history.surviving_nurseries -= 1;
            self.heap.promote();
            return young;
        }
        self.collect(Generation::Young);
        let survivors = self.heap.used() - old;
        self.history.survivors = survivors;
        if young >= GENEROUS_FREE_HEAP / 2 && survivors >= young - young / 8 {
            self.history.surviving_nurseries = UNCOLLECTED_NURSERIES;
        }
        survivors
    }

    /// Leaves `needed` words free. Beyond them it reserves `wanted` and opens `nursery` of those,
    /// as far as the limit allows.
    fn resize_heap(
        &mut self,
        needed: usize,
        nursery: usize,
        wanted: usize,
    ) -> Result<(), FaultKind> {
        let spare = self.spare_words().and_then(|spare| spare.checked_sub(needed));
        // With less to spare, the program would do little else than collect.
        let spare = spare.filter(|&spare| spare >= self.heap.used() / 32);
        let allowed = spare.ok_or(FaultKind::OutOfMemory)?;
        let spare = allowed.min(wanted);
        self.heap_budget = self.heap.used() + needed + spare;
        self.reserve_heap(needed + spare, needed + allowed).ok_or(FaultKind::OutOfMemory)?;
        let nursery = self.options.fixed_nursery.unwrap_or(nursery).min(spare);
        self.heap.open(needed + nursery).then_some(()).ok_or(FaultKind::OutOfMemory)
    }

    /// Reserves `least` words or more. Moving the heap, or giving memory back and taking it again,
    /// costs a fault for each page. So it keeps a margin, as long as that stays within `most`.
    fn reserve_heap(&mut self, least: usize, most: usize) -> Option<()> {
        let is_growing = least > 4 * MIN_FREE_HEAP;
        let ample = if is_growing && AMPLE_HEAP <= most { least.max(AMPLE_HEAP) } else { least };
        if (least..=most.min(4 * ample)).contains(&self.heap.reserved()) {
            return Some(());
        }
        self.heap.reserve(ample).or_else(|| self.heap.reserve(least))
    }

    fn collect(&mut self, generation: Generation) {
        let program = self.program;
        self.heap.collect(generation, &program.classes, |visit| {
            self.roots.visit(program, &mut self.stack, self.position, visit);
            for (global, kind) in self.globals.iter_mut().zip(&program.globals) {
                if *kind == Kind::Reference {
                    visit(global);
                }
            }
        });
        if matches!(generation, Generation::All) {
            self.history.live = self.heap.used();
        }
    }

    pub(super) fn grow_stack(&mut self) -> Result<(), FaultKind> {
        let needed = self.stack_needed();
        let wanted = needed + (needed / 2).max(FIRST_STACK_SIZE);
        let mut calls = self.position.calls(&self.stack, self.program);
        let is_runaway = needed > self.max_words() / 8 && calls.nth(GUARANTEED_DEPTH).is_some();
        drop(calls);
        if !is_runaway && wanted + self.heap.used() + self.heap.reserved() > self.max_words() {
            self.collect(Generation::All);
            self.heap.set_free(0).ok_or(FaultKind::OutOfMemory)?;
        }
        // Half of what is left stays for the heap.
        let spare = self.max_words().checked_sub(needed + self.heap.size());
        if let Some(size) = spare.map(|spare| wanted.min(needed + spare / 2))
            && !is_runaway
            && self.stack.try_reserve_exact(size - self.stack.len()).is_ok()
        {
            self.stack.resize(size, 0);
            return Ok(());
        }
        // The call is to blame, not the function it was about to start.
        self.position = self.position.caller(&self.stack, self.program).unwrap_or(self.position);
        let is_mostly_heap = !is_runaway && self.heap.used() > needed;
        Err(if is_mostly_heap { FaultKind::OutOfMemory } else { FaultKind::StackOverflow })
    }

    /// The size that the stack must have for either engine to run the current function.
    pub(super) fn stack_needed(&self) -> usize {
        self.position.base + self.program.max_reach + INLINING_ROOM
    }

    /// What the limit leaves, beyond the stack and the used part of the heap.
    fn spare_words(&self) -> Option<usize> {
        self.max_words().checked_sub(self.stack.len() + self.heap.used())
    }

    fn max_words(&self) -> usize {
        self.options.max_memory / size_of::<Word>()
    }
}
