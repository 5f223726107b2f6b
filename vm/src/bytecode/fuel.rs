//! What a run costs. Both engines charge the same amounts, so a limit means the same in each.
//!
//! Counting every instruction would be slow. So a backward jump pays for the whole loop that it
//! closes, and a call pays for the whole function that it starts. Those two and the built-in
//! routines are the only places where a run pauses for want of fuel.
//!
//! An allocation pays for its words, and collecting them is free. So the total does not depend on
//! when collections happen, or on whether machine code has found a way to do without an object.

use super::heap::{Heap, Word, is_short};
use crate::machine::fuel_for_bytes;

/// An amount of fuel. What a machine has left is negative once it has been overdrawn.
pub type Fuel = i64;

/// What any built-in routine costs, apart from the data that it handles.
pub const ROUTINE: Fuel = 16;

pub fn for_bytes(bytes: usize) -> Fuel {
    fuel_for_bytes(bytes).cast_signed()
}

#[inline]
pub fn for_words(words: usize) -> Fuel {
    for_bytes(words * size_of::<Word>())
}

/// A comparison of two strings may have to read all of the shorter one, unless their keys decide.
#[inline(always)]
pub fn for_comparison(heap: &Heap, left: Word, right: Word) -> Fuel {
    if is_short(left) || is_short(right) || heap.order_key(left) != heap.order_key(right) {
        return 0;
    }
    for_bytes(heap.length(left).min(heap.length(right)) as usize)
}
