//! Charges for allocations whose size is known only once they are made.

use super::fuel::{self, Fuel};
use super::heap::{Full, Heap, Word};
use super::machine::{Machine, Trap};

impl Machine<'_> {
    /// Charges for the words that `make` allocates, if it succeeds. It never pauses for want of fuel.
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
