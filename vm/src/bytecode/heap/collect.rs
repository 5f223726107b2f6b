//! The garbage collector: marks what can be reached, and slides it to the start of the heap.
//!
//! Sliding needs no second space, so a program can fill its memory limit with live data, and it
//! leaves the free words in one run for bump allocation. Every word of a live object is marked, so
//! an object's new place is the number of marks before it.

use std::ops::Range;

use super::string::{BUFFER_FIELD, STRING_WORDS};
use super::{ARRAY, BUFFER, Classes, Heap, NARROW_STRING, SHAPE_BITS, WIDE_STRING, Word, shape_of};

impl Heap {
    /// `visit_roots` shows its argument each root, once. It is called to mark, and again to update.
    pub fn collect(
        &mut self,
        classes: &Classes,
        mut visit_roots: impl FnMut(&mut dyn FnMut(&mut Word)),
    ) {
        let mut marks = Marks::new(self.top);
        marks.set(0..self.permanent);
        let mut pending = Vec::new();
        visit_roots(&mut |root| self.mark_from(*root, classes, &mut marks, &mut pending));

        let forwarding = Forwarding::new(&marks, self.top);
        visit_roots(&mut |root| forwarding.update(root));
        self.slide(classes, &forwarding);
    }

    fn mark_from(&self, root: Word, classes: &Classes, marks: &mut Marks, pending: &mut Vec<Word>) {
        // This leaves out null, literals and short strings.
        let collected = self.permanent as Word..self.top as Word;
        if collected.contains(&root) {
            pending.push(root);
        }
        while let Some(object) = pending.pop() {
            let object = object as usize;
            if marks.contains(object) {
                continue;
            }
            let (size, references) = layout(self.words[object], classes);
            marks.set(object..object + size);
            // In reverse, to visit objects in the order they were probably made in.
            for field in references.iter().rev() {
                let child = self.words[object + field];
                if collected.contains(&child) {
                    pending.push(child);
                }
            }
        }
    }

    fn slide(&mut self, classes: &Classes, forwarding: &Forwarding<'_>) {
        let (mut from, mut to) = (self.permanent, self.permanent);
        while let Some(start) = forwarding.marks.next(from, true) {
            let end = forwarding.marks.next(start, false).unwrap_or(self.top);
            from = start;
            while from < end {
                let (size, references) = layout(self.words[from], classes);
                for field in references {
                    forwarding.update(&mut self.words[from + field]);
                }
                from += size;
            }
            if start != to {
                self.words.copy_within(start..end, to);
            }
            to += end - start;
        }
        self.top = to;
        self.words.truncate(to);
    }
}

/// The size of what starts with `header`, and which of its words are references.
#[inline]
fn layout(header: Word, classes: &Classes) -> (usize, &[usize]) {
    match shape_of(header) {
        ARRAY | BUFFER => (1 + (header >> SHAPE_BITS) as usize, &[]),
        NARROW_STRING | WIDE_STRING => (STRING_WORDS, &[BUFFER_FIELD]),
        shape => (classes.size(shape), &classes.info(shape).references),
    }
}

/// A bit for each word of the heap.
struct Marks(Vec<u64>);

impl Marks {
    fn new(words: usize) -> Marks {
        Marks(vec![0; words / 64 + 1])
    }

    #[inline]
    fn contains(&self, word: usize) -> bool {
        (self.0[word / 64] >> (word % 64)) & 1 != 0
    }

    #[inline]
    fn set(&mut self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let count = (end - start).min(64 - start % 64);
            self.0[start / 64] |= (u64::MAX >> (64 - count)) << (start % 64);
            start += count;
        }
    }

    /// The first word from `start` on that is marked, or that is not.
    fn next(&self, start: usize, is_marked: bool) -> Option<usize> {
        let flip = if is_marked { 0 } else { u64::MAX };
        let mut block = start / 64;
        let mut bits = (self.0.get(block)? ^ flip) & (u64::MAX << (start % 64));
        while bits == 0 {
            block += 1;
            bits = self.0.get(block)? ^ flip;
        }
        Some(block * 64 + bits.trailing_zeros() as usize)
    }
}

/// Where each live object is going.
struct Forwarding<'a> {
    marks: &'a Marks,
    /// For each block of 64 marks, how many are set in those before it.
    marked_before: Vec<u64>,
    /// From the first dead word on.
    moving: Range<Word>,
}

impl Forwarding<'_> {
    fn new(marks: &Marks, top: usize) -> Forwarding<'_> {
        let mut total = 0;
        let count = |bits: &u64| {
            let before = total;
            total += u64::from(bits.count_ones());
            before
        };
        let moving = marks.next(0, false).unwrap_or(top) as Word..top as Word;
        Forwarding { marks, marked_before: marks.0.iter().map(count).collect(), moving }
    }

    #[inline]
    fn update(&self, reference: &mut Word) {
        if self.moving.contains(reference) {
            let block = *reference as usize / 64;
            let earlier = self.marks.0[block] & !(u64::MAX << (*reference % 64));
            *reference = self.marked_before[block] + u64::from(earlier.count_ones());
        }
    }
}
