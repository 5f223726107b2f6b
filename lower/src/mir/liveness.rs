//! Which variables hold a value that may still be read, at the edges of each block.
//!
//! `short.rs` is the textbook's algorithm, and serves nearly every function. `long.rs` finds the
//! same sets for the others, without taking time and memory in the square of their length.

mod bits;
mod long;
mod short;

use super::{BlockId, Function, Var};
pub use long::Crossing;
use long::LongLiveness;
use short::ShortLiveness;

/// The variables live into and out of each block of one function.
#[derive(Clone, Debug)]
pub struct Liveness(Sets);

#[derive(Clone, Debug)]
enum Sets {
    Short(ShortLiveness),
    Long(LongLiveness),
}

impl Liveness {
    /// Gives up if thousands of variables are live through thousands of blocks, as the sets would
    /// grow with the square of the function's length.
    pub fn new(function: &Function) -> Result<Liveness, Crossing> {
        Ok(Liveness(match ShortLiveness::new(function) {
            Some(short) => Sets::Short(short),
            None => Sets::Long(LongLiveness::new(function)?),
        }))
    }

    /// Visits the variables that may be read, before they are written, from the start of `block` on.
    pub fn for_each_live_in(&self, block: BlockId, visit: impl FnMut(Var)) {
        match &self.0 {
            Sets::Short(short) => short.live_in(block).for_each(visit),
            Sets::Long(long) => long.live_in(block).for_each(visit),
        }
    }

    /// Visits the variables live into any successor. What the block's own exit reads does not count.
    pub fn for_each_live_out(&self, block: BlockId, visit: impl FnMut(Var)) {
        match &self.0 {
            Sets::Short(short) => short.live_out(block).for_each(visit),
            Sets::Long(long) => long.live_out(block).for_each(visit),
        }
    }

    #[inline]
    pub fn is_live_out(&self, block: BlockId, var: Var) -> bool {
        match &self.0 {
            Sets::Short(short) => short.is_live_out(block, var),
            Sets::Long(long) => long.is_live_out(block, var),
        }
    }
}
