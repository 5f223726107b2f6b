//! What the stack and the heap are built from.

use std::collections::BTreeMap;

use crate::vypcode::FaultKind;

/// What a word holds until it is written, so that one comparison tells that it was.
///
/// A program may compute this very value. Its owner then notes aside that the word was written.
pub const BLANK: i64 = 0xB1A7_9C3E_5D0F_62E9_u64.cast_signed();

/// The bytes that a run may still allocate.
#[derive(Clone)]
pub struct Budget {
    limit: usize,
    pub left: usize,
}

impl Budget {
    pub fn new(bytes: usize) -> Budget {
        Budget { limit: bytes, left: bytes }
    }

    pub fn spent(&self) -> usize {
        self.limit.saturating_sub(self.left)
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), FaultKind> {
        self.left = self.left.checked_sub(bytes).ok_or(FaultKind::OutOfMemory)?;
        Ok(())
    }

    pub fn refund(&mut self, bytes: usize) {
        self.left += bytes;
    }

    /// Makes room for `extra` more items, and for some beyond while memory is plentiful.
    pub fn reserve<T>(&mut self, items: &mut Vec<T>, extra: usize) -> Result<(), FaultKind> {
        let spare = items.capacity() - items.len();
        if extra <= spare {
            return Ok(());
        }
        // Each step copies all the items, so the last ones must be few.
        let ample = (items.capacity() / 2 + 256).min(self.left / size_of::<T>() / 2);
        let growth = (extra - spare).max(ample);
        self.spend(growth.saturating_mul(size_of::<T>()))?;
        items.try_reserve_exact(spare + growth).map_err(|_| FaultKind::OutOfMemory)
    }
}

/// Spare room has been paid for, so a copy of a machine without it would run out of memory sooner.
pub fn clone_with_capacity<T: Copy>(items: &Vec<T>) -> Vec<T> {
    let mut clone = Vec::with_capacity(items.capacity());
    clone.extend_from_slice(items);
    clone
}

const PAGE_WORDS: u64 = u64::BITS as u64;
/// With its share of the tree.
const PAGE_BYTES: usize = size_of::<Page>() + 64;

/// Any number of words, which cost memory only near those that were written.
#[derive(Clone, Default)]
pub struct Sparse {
    pages: BTreeMap<u64, Box<Page>>,
}

#[derive(Clone)]
struct Page {
    /// One bit for each word.
    written: u64,
    words: [i64; PAGE_WORDS as usize],
}

impl Sparse {
    pub fn get(&self, index: u64) -> Option<i64> {
        self.pages.get(&(index / PAGE_WORDS))?.get(index % PAGE_WORDS)
    }

    pub fn set(&mut self, index: u64, word: i64, budget: &mut Budget) -> Result<(), FaultKind> {
        let number = index / PAGE_WORDS;
        if !self.pages.contains_key(&number) {
            budget.spend(PAGE_BYTES)?;
        }
        let empty = || Box::new(Page { written: 0, words: [0; _] });
        let page = self.pages.entry(number).or_insert_with(empty);
        page.written |= 1 << (index % PAGE_WORDS);
        page.words[(index % PAGE_WORDS) as usize] = word;
        Ok(())
    }

    /// Forgets the words from `size` on.
    pub fn truncate(&mut self, size: u64, budget: &mut Budget) {
        budget.refund(self.pages.split_off(&size.div_ceil(PAGE_WORDS)).len() * PAGE_BYTES);
        if let Some(page) = self.pages.get_mut(&(size / PAGE_WORDS)) {
            page.written &= (1 << (size % PAGE_WORDS)) - 1;
        }
    }

    pub fn copy(&self, budget: &mut Budget) -> Result<Sparse, FaultKind> {
        budget.spend(self.pages.len() * PAGE_BYTES)?;
        Ok(self.clone())
    }

    /// The written words with their indices, in order from `first` on.
    pub fn written(&self, first: u64) -> impl Iterator<Item = (u64, i64)> {
        let words = self.pages.range(first / PAGE_WORDS..).flat_map(|(number, page)| {
            (0..PAGE_WORDS).filter_map(move |at| Some((number * PAGE_WORDS + at, page.get(at)?)))
        });
        words.skip_while(move |&(index, _)| index < first)
    }
}

impl Page {
    fn get(&self, at: u64) -> Option<i64> {
        (self.written >> at & 1 != 0).then_some(self.words[at as usize])
    }
}
