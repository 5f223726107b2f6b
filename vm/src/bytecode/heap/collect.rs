//! The garbage collector: marks what can be reached, and slides it to the start of the heap.
//!
//! Sliding needs no second space, so a program can fill its memory limit with live data, and it
//! leaves the free words in one run for bump allocation. Every word of a live object is marked, so
//! an object's new place is the number of marks before it.
//!
//! It also keeps objects in order of age. So a collection can leave the old ones out, and treat the
//! remembered fields that lead from them to young ones as roots.

use std::ops::Range;

use super::array::array_words;
use super::string::{BUFFER_FIELD, PIECE_FIELDS, STRING_WORDS, narrow_string_words};
use super::{
    BUFFER, Classes, Heap, JOINED_STRING, LAST_ARRAY, NARROW_STRING, SHAPE_BITS, WIDE_STRING, Word,
    shape_of,
};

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
        let (start, mut remembered) = match generation {
            Generation::Young => (self.young, self.remembered[..self.remembered_count].to_vec()),
            Generation::All => (self.permanent, Vec::new()),
        };
        remembered.sort_unstable();
        remembered.dedup();

        let mut marks = Marks::new(start..self.top);
        let mut pending = Vec::new();
        visit_roots(&mut |root| self.mark_from(*root, classes, &mut marks, &mut pending));
        for &field in &remembered {
            self.mark_from(self.words[field], classes, &mut marks, &mut pending);
        }

        let forwarding = Forwarding::new(&marks);
        if !forwarding.moving.is_empty() {
            visit_roots(&mut |root| forwarding.update(root));
            remembered.iter().for_each(|&field| forwarding.update(&mut self.words[field]));
            self.slide(classes, &forwarding);
        }
        self.top = forwarding.new_top;
        self.words.truncate(self.top);
        (self.young, self.remembered_count) = (self.top, 0);
    }

    fn mark_from(&self, root: Word, classes: &Classes, marks: &mut Marks, pending: &mut Vec<Word>) {
        // This leaves out null, literals and short strings too.
        let collected = marks.words.start as Word..marks.words.end as Word;
        let mut next = collected.contains(&root).then_some(root);
        while let Some(object) = next.take().or_else(|| pending.pop()) {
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
                    pending.extend(next.replace(child));
                }
            }
        }
    }

    fn slide(&mut self, classes: &Classes, forwarding: &Forwarding<'_>) {
        let marks = forwarding.marks;
        let (mut from, mut to) = (marks.words.start, marks.words.start);
        while let Some(start) = marks.next(from, true) {
            let end = marks.next(start, false).unwrap_or(self.top);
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
    }
}

/// The size of what starts with `header`, and which of its words are references.
#[inline]
fn layout(header: Word, classes: &Classes) -> (usize, &[usize]) {
    match shape_of(header) {
        ..=LAST_ARRAY => (array_words(header), &[]),
        BUFFER => (1 + (header >> SHAPE_BITS) as usize, &[]),
        NARROW_STRING => (narrow_string_words((header >> SHAPE_BITS) as usize), &[BUFFER_FIELD]),
        WIDE_STRING => (STRING_WORDS, &[BUFFER_FIELD]),
        JOINED_STRING => (STRING_WORDS, &PIECE_FIELDS),
        shape => (classes.size(shape), &classes.info(shape).references),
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

    #[inline]
    fn set(&mut self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let (block, bit) = self.place(start);
            let count = (end - start).min(64 - bit);
            self.blocks[block] |= (u64::MAX >> (64 - count)) << bit;
            start += count;
        }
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
    /// From the first dead word on. Empty if nothing after that is alive.
    moving: Range<Word>,
    new_top: usize,
}

impl Forwarding<'_> {
    fn new(marks: &Marks) -> Forwarding<'_> {
        let Range { start, end } = marks.words;
        let mut new_top = start;
        let destination = |bits: &u64| {
            let before = new_top;
            new_top += bits.count_ones() as usize;
            before as Word
        };
        let destinations = marks.blocks.iter().map(destination).collect();
        let first_dead = marks.next(start, false).filter(|&dead| dead < new_top).unwrap_or(end);
        Forwarding { marks, destinations, moving: first_dead as Word..end as Word, new_top }
    }

    #[inline]
    fn update(&self, reference: &mut Word) {
        if self.moving.contains(reference) {
            let (block, bit) = self.marks.place(*reference as usize);
            let earlier = self.marks.blocks[block] & !(u64::MAX << bit);
            *reference = self.destinations[block] + Word::from(earlier.count_ones());
        }
    }
}
