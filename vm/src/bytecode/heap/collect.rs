//! The garbage collector: marks what can be reached, and slides it to the start of the heap.
//!
//! Sliding needs no second space, so a program can fill its memory limit with live data, and it
//! leaves the free words in one run for bump allocation. Every word of a live object is marked, so
//! an object's new place is the number of marks before it.
//!
//! It also keeps objects in order of age. So a collection can leave the old ones out, and treat the
//! remembered fields that lead from them to young ones as roots.

use std::mem;
use std::ops::Range;

use super::layout::Layout;
use super::{Classes, Heap, NULL, Word};

#[derive(Clone, Copy)]
pub enum Generation {
    Young,
    All,
}

impl Heap {
    /// `visit_roots` shows its argument each root, once. It is called to mark, and again to update.
    pub fn collect(
        &mut self,
        generation: Generation,
        classes: &Classes,
        mut visit_roots: impl FnMut(&mut dyn FnMut(&mut Word)),
    ) {
        let (start, remembered) = match generation {
            Generation::Young => (self.young, &self.remembered[..self.remembered_count]),
            Generation::All => (self.permanent, &[][..]),
        };
        let mut marks = Marks::new(start..self.top);
        let mut pending: Vec<Word> = remembered.iter().map(|&field| self.words[field]).collect();
        pending.retain(|&reference| marks.covers(reference));
        self.mark(&mut pending, classes, &mut marks);
        visit_roots(&mut |&mut root| {
            if marks.covers(root) {
                pending.push(root);
                self.mark(&mut pending, classes, &mut marks);
            }
        });

        let forwarding = Forwarding::new(&marks);
        // A little garbage among the young is left for the next full collection, as moving
        // everything after it would cost more than it frees.
        let tolerated = match generation {
            Generation::Young => (forwarding.new_top - start) / 8,
            Generation::All => 0,
        };
        self.top = marks.end_of_marked();
        let slides = self.top - forwarding.new_top > tolerated;
        self.numbers.follow(start as Word, |object| {
            let is_alive = marks.contains(object as usize);
            is_alive.then(|| if slides { forwarding.forward(object) } else { object })
        });
        if slides {
            visit_roots(&mut |root| *root = forwarding.forward(*root));
            // A field may be remembered many times, so all are read before any is changed.
            pending.extend(remembered.iter().map(|&field| forwarding.forward(self.words[field])));
            remembered.iter().zip(pending).for_each(|(&field, moved)| self.words[field] = moved);
            self.slide(classes, &forwarding);
            self.top = forwarding.new_top;
        }
        self.promote();
    }

    /// Makes all that is young old, whether it is alive or not.
    pub fn promote(&mut self) {
        self.words.truncate(self.top);
        (self.young, self.remembered_count) = (self.top, 0);
    }

    /// Marks the pending objects and all that they lead to.
    fn mark(&self, pending: &mut Vec<Word>, classes: &Classes, marks: &mut Marks) {
        let (words, mut layout) = (self.words.as_slice(), Layout::new(classes));
        while let Some(mut next) = pending.pop() {
            while next != NULL && !marks.contains(next as usize) {
                let object = mem::replace(&mut next, NULL) as usize;
                layout.read(words[object]);
                marks.set(object, layout.size());
                // The first child is followed at once, as it was probably made next.
                layout.for_each_reference(|field| {
                    let child = words[object + field];
                    match marks.covers(child) {
                        true if next == NULL => next = child,
                        true => pending.push(child),
                        false => {}
                    }
                });
            }
        }
    }

    fn slide(&mut self, classes: &Classes, forwarding: &Forwarding<'_>) {
        let (marks, words) = (forwarding.marks, self.words.as_mut_slice());
        let mut layout = Layout::new(classes);
        let (mut from, mut to) = (marks.words.start, marks.words.start);
        while let Some(start) = marks.next(from, true) {
            let end = marks.next(start, false).unwrap_or(marks.words.end);
            from = start;
            while from < end {
                layout.read(words[from]);
                layout.for_each_reference(|field| {
                    let reference = &mut words[from + field];
                    // Neighbours move together, and most references lead to a neighbour.
                    *reference = match (start as Word..end as Word).contains(reference) {
                        true => *reference - (start - to) as Word,
                        false => forwarding.forward(*reference),
                    };
                });
                from += layout.size();
            }
            if start != to {
                words.copy_within(start..end, to);
            }
            to += end - start;
        }
    }
}

/// A bit for each of the words that are being collected.
struct Marks {
    words: Range<usize>,
    blocks: Vec<u64>,
}

impl Marks {
    fn new(words: Range<usize>) -> Marks {
        Marks { blocks: vec![0; words.len() / 64 + 1], words }
    }

    /// This leaves out null, literals and short strings too.
    #[inline]
    fn covers(&self, reference: Word) -> bool {
        reference.wrapping_sub(self.words.start as Word)
            < (self.words.end - self.words.start) as Word
    }

    /// The block that holds a word's mark, and the bit in it.
    #[inline]
    fn place(&self, word: usize) -> (usize, usize) {
        let index = word - self.words.start;
        (index / 64, index % 64)
    }

    #[inline]
    fn contains(&self, word: usize) -> bool {
        let (block, bit) = self.place(word);
        (self.blocks[block] >> bit) & 1 != 0
    }

    #[inline(always)]
    fn set(&mut self, start: usize, mut count: usize) {
        let (mut block, mut bit) = self.place(start);
        while bit + count > 64 {
            self.blocks[block] |= u64::MAX << bit;
            (block, bit, count) = (block + 1, 0, bit + count - 64);
        }
        self.blocks[block] |= (u64::MAX >> (64 - count)) << bit;
    }

    /// The word after the last marked one.
    fn end_of_marked(&self) -> usize {
        let end_in = |block: usize| 64 * block + self.blocks[block].ilog2() as usize + 1;
        self.words.start + self.blocks.iter().rposition(|&bits| bits != 0).map_or(0, end_in)
    }

    /// The first word from `start` on that is marked, or that is not.
    fn next(&self, start: usize, is_marked: bool) -> Option<usize> {
        let flip = if is_marked { 0 } else { u64::MAX };
        let (mut block, bit) = self.place(start);
        let mut bits = (self.blocks.get(block)? ^ flip) & (u64::MAX << bit);
        while bits == 0 {
            block += 1;
            bits = self.blocks.get(block)? ^ flip;
        }
        Some(self.words.start + block * 64 + bits.trailing_zeros() as usize)
    }
}

/// Where each live object is going.
struct Forwarding<'a> {
    marks: &'a Marks,
    /// For each block of marks, where its first live word goes.
    destinations: Vec<Word>,
    /// From the first dead word on.
    moving: Range<Word>,
    new_top: usize,
}

impl Forwarding<'_> {
    fn new(marks: &Marks) -> Forwarding<'_> {
        let Range { start, end } = marks.words;
        let mut new_top = start;
        let destination = |bits: &u64| {
            let before = new_top;
            // Most blocks are dead, and not every processor counts bits quickly.
            if *bits != 0 {
                new_top += bits.count_ones() as usize;
            }
            before as Word
        };
        let destinations = marks.blocks.iter().map(destination).collect();
        let first_dead = marks.next(start, false).unwrap_or(end);
        Forwarding { marks, destinations, moving: first_dead as Word..end as Word, new_top }
    }

    #[inline]
    fn forward(&self, reference: Word) -> Word {
        if !self.moving.contains(&reference) {
            return reference;
        }
        let (block, bit) = self.marks.place(reference as usize);
        let earlier = self.marks.blocks[block] & !(u64::MAX << bit);
        self.destinations[block] + Word::from(earlier.count_ones())
    }
}
