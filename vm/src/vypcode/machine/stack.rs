//! The data stack: an array that grows as it is used, and sparse words far beyond it.

use super::memory::{BLANK, Budget, Sparse, clone_with_capacity};
use crate::vypcode::{FaultKind, Place};

const MAX_NEAR_WORDS: u64 = 1 << 24;

pub struct Stack {
    /// Never longer than the stack, so an index into it needs no other check.
    pub near: Vec<i64>,
    near_limit: u64,
    /// The words from `near_limit` on, and those near ones that were given the value [`BLANK`].
    far: Sparse,
    pub size: u64,
}

impl Clone for Stack {
    fn clone(&self) -> Stack {
        Stack { near: clone_with_capacity(&self.near), far: self.far.clone(), ..*self }
    }
}

impl Stack {
    pub fn new(size: u64, max_memory: usize) -> Stack {
        let affordable = (max_memory / size_of::<i64>() / 4) as u64;
        let near_limit = size.min(MAX_NEAR_WORDS).min(affordable);
        Stack { near: Vec::new(), near_limit, far: Sparse::default(), size }
    }

    pub fn get(&self, index: i64) -> Result<i64, FaultKind> {
        let index = self.check(index)?;
        self.word(index).ok_or(FaultKind::NeverWritten(Place::Stack(index)))
    }

    pub fn set(&mut self, index: i64, word: i64, budget: &mut Budget) -> Result<(), FaultKind> {
        let index = self.check(index)?;
        if index < self.near_limit {
            if index >= self.near.len() as u64 {
                let length = (index + 1).next_power_of_two().min(self.near_limit) as usize;
                let extra = length - self.near.len();
                budget.reserve(&mut self.near, extra)?;
                self.near.resize(length, BLANK);
            }
            self.near[index as usize] = word;
        }
        if index >= self.near_limit || word == BLANK {
            self.far.set(index, word, budget)?;
        }
        Ok(())
    }

    /// The written words with their indices, in order from `first` on.
    pub fn written(&self, first: u64) -> impl Iterator<Item = (u64, i64)> {
        let near =
            (first..self.near.len() as u64).filter_map(|index| Some((index, self.word(index)?)));
        near.chain(self.far.written(first.max(self.near_limit)))
    }

    fn word(&self, index: u64) -> Option<i64> {
        let near = usize::try_from(index).ok().and_then(|index| self.near.get(index));
        near.copied().filter(|&word| word != BLANK).or_else(|| self.far.get(index))
    }

    fn check(&self, index: i64) -> Result<u64, FaultKind> {
        let inside = u64::try_from(index).ok().filter(|&index| index < self.size);
        inside.ok_or(FaultKind::OutsideStack { index, size: self.size })
    }
}
