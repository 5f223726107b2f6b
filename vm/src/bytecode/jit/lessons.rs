//! What the JIT learns when its code meets something that the profile had not shown.
//!
//! The unit then loses its code, is interpreted for a while, and is compiled again. Each lesson can
//! be learnt only a few times, so that comes to an end.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Reason;

/// A unit keeps its code until it has left this many calls to the interpreter.
const MAX_UNPROFILED_EXITS: u32 = 20;
/// After losing its code so often for that reason, it gets code for all of its calls.
const MAX_RECOMPILATIONS: u32 = 3;

#[derive(Default)]
pub struct Lessons {
    /// The addresses of the loops and calls about which nothing may be assumed again.
    pub wrong_guesses: FxHashSet<usize>,
    /// By the address of a unit.
    unprofiled_exits: FxHashMap<usize, u32>,
}

impl Lessons {
    /// Notes an exit from the unit at `address`, and tells whether it should be compiled again.
    pub fn learn(&mut self, address: usize, reason: Reason) -> bool {
        match reason {
            Reason::WrongGuess(about) => {
                self.wrong_guesses.insert(about);
                true
            }
            Reason::Unprofiled => {
                let exits = self.unprofiled_exits.entry(address).or_default();
                *exits += 1;
                exits.is_multiple_of(MAX_UNPROFILED_EXITS)
            }
            Reason::Ordinary | Reason::Loop { .. } | Reason::NoCode => false,
        }
    }

    /// Whether the unit at `address` may leave out the calls that have never been made.
    pub fn may_leave_out_calls(&self, address: usize) -> bool {
        self.unprofiled_exits
            .get(&address)
            .is_none_or(|&it| it < MAX_RECOMPILATIONS * MAX_UNPROFILED_EXITS)
    }
}
