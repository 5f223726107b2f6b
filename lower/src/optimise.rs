//! The optimisations of MIR. Each looks at one function alone, and keeps its output and failures.
//!
//! Every pass is close to linear and the rounds are few, because this runs on each function of
//! each build. What takes longer to find, such as inlining, is a machine's business.

mod blocks;
mod coalesce;
mod compact;
mod dead_code;
mod fold;
mod propagate;
#[cfg(test)]
mod tests;
mod thread;

use crate::mir::Function;
pub(crate) use blocks::tidy;

/// Enough for a condition to be fused, copied to the jumps that reach it, and decided there.
const MAX_ROUNDS: usize = 3;

pub fn optimise(function: &mut Function) {
    let mut edges_into = blocks::tidy(function);
    coalesce::coalesce_copies(function);
    for _ in 0..MAX_ROUNDS {
        propagate::propagate(function, &edges_into);
        let removed_code = dead_code::remove_dead_code(function);
        let moved_jumps = thread::thread_jumps(function);
        let block_count = function.blocks.len();
        edges_into = blocks::tidy(function);
        let removed_blocks = function.blocks.len() < block_count;
        // One round finds all there is to find in a single block.
        if !(moved_jumps || removed_blocks || removed_code && function.blocks.len() > 1) {
            break;
        }
    }
    coalesce::coalesce_copies(function);
    compact::compact(function);
}
