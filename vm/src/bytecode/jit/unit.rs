//! Chooses the instructions to compile together.

use std::ops::Range;

use crate::bytecode::Program;
use crate::bytecode::program::LinkedFunction;

/// Cranelift's time grows faster than a function does.
const MAX_INSTRUCTIONS: usize = 5_000;
/// A hot loop brings the loops around it along, while they are no longer than this.
const MAX_OUTER_LOOP: usize = 150;
/// Finding the live slots costs a bit for each slot and each block of the whole function.
const MAX_LIVENESS_BITS: usize = 1 << 28;

/// A whole function, or some loops of one that is already running.
pub struct Unit {
    /// Its index in the program.
    pub function: usize,
    /// The address that it is entered at.
    pub entry: usize,
    /// Beyond these addresses, it leaves.
    pub code: Range<usize>,
}

impl Unit {
    /// `entry` starts a function or a loop. `None` if that is too large to compile.
    pub fn starting_at(entry: usize, program: &Program) -> Option<Unit> {
        let index = program.function_at(entry);
        let function = &program.functions[index];
        // The collector would read references there that leaving does not write.
        if function.clears_references
            || function.code.len() * function.slots.len() > MAX_LIVENESS_BITS
        {
            return None;
        }
        let code = match entry == function.code.start {
            true => function.code.clone(),
            false => loops_around(entry, function, program),
        };
        (code.len() <= MAX_INSTRUCTIONS).then_some(Unit { function: index, entry, code })
    }
}

fn loops_around(entry: usize, function: &LinkedFunction, program: &Program) -> Range<usize> {
    let as_loop = |address: usize| {
        let start = program.code[address].target(address).filter(|&start| start <= address)?;
        Some(start..address + 1)
    };
    let mut loops: Vec<Range<usize>> = function.code.clone().filter_map(as_loop).collect();
    loops.sort_by_key(|code| (code.start != entry, code.len()));
    loops.into_iter().fold(entry..entry + 1, |unit, other| {
        let both = unit.start.min(other.start)..unit.end.max(other.end);
        let overlaps = both.len() < unit.len() + other.len();
        let is_cheap = both.len() <= MAX_OUTER_LOOP.max(2 * unit.len()).min(MAX_INSTRUCTIONS);
        if other.start == entry || overlaps && is_cheap { both } else { unit }
    })
}
