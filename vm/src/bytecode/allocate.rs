//! The instructions that allocate an amount that varies, with what they cost.

use super::fuel::{self, Fuel};
use super::heap::{Full, Heap, Word};
use super::machine::{Machine, Trap};

/// Each charges the machine's fuel only if it succeeds, and never pauses for want of it.
impl Machine<'_> {
    #[inline]
    pub(super) fn concat(&mut self, left: Word, right: Word) -> Result<Word, Trap> {
        self.allocate(|heap| heap.concat(left, right))
    }

    #[inline]
    pub(super) fn substring(&mut self, string: Word, start: i64, count: i64) -> Result<Word, Trap> {
        self.allocate(|heap| heap.substring(string, start, count))
    }

    /// Charges for the words that `make` allocates.
    #[inline(always)]
    pub(super) fn allocate(
        &mut self,
        make: impl FnOnce(&mut Heap) -> Result<Word, Full>,
    ) -> Result<Word, Trap> {
        let (made, cost) = priced(&mut self.heap, make)?;
        self.fuel -= cost;
        Ok(made)
    }
}

/// What `make` gives, and the cost of the words that it allocates.
#[inline(always)]
pub(super) fn priced(
    heap: &mut Heap,
    make: impl FnOnce(&mut Heap) -> Result<Word, Full>,
) -> Result<(Word, Fuel), Full> {
    let before = heap.used();
    let made = make(heap)?;
    Ok((made, fuel::for_words(heap.used() - before)))
}
