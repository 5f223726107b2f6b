//! Room on the stack for walks of deep trees.

use std::cell::Cell;

/// A check costs more than a visit to a small node, so most levels go without one.
const LEVELS_PER_CHECK: u32 = 8;
/// Enough for that many levels, and for the queries that the last of them asks.
const RED_ZONE_BYTES: usize = 384 << 10;
const SEGMENT_BYTES: usize = 4 << 20;

thread_local! {
    /// A panic leaves this too high, which only changes the levels at which the checks are made.
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

/// Runs one level of a recursive walk, on a new stack segment if this one is nearly full.
///
/// A flat `a + b + c + …` is a tree as deep as it is long, and no limit on nesting bounds that.
#[inline(always)]
pub fn with_stack<R>(walk: impl FnOnce() -> R) -> R {
    let depth = DEPTH.get().wrapping_add(1);
    DEPTH.set(depth);
    let result = match depth.is_multiple_of(LEVELS_PER_CHECK) {
        true => check_and_walk(walk),
        false => walk(),
    };
    DEPTH.set(depth.wrapping_sub(1));
    result
}

#[cold]
#[inline(never)]
fn check_and_walk<R>(walk: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE_BYTES, SEGMENT_BYTES, walk)
}
