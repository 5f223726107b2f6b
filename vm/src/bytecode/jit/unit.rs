//! Chooses the instructions to compile together.

use std::ops::Range;

use crate::bytecode::Program;

/// Cranelift's time grows faster than a function does.
const MAX_INSTRUCTIONS: usize = 5_000;
/// A hot loop brings the loops around it along, while they are no longer than this.
const MAX_OUTER_LOOP: usize = 150;
/// Without a loop or a call, no more than this is quicker interpreted than entered.
const MAX_TRIVIAL: usize = 24;

/// A whole function, or some loops of one that is already running.
pub struct Unit {
    /// Its index in the program.
    pub function: usize,
    /// The address that it is entered at.
    pub entry: usize,
    /// Beyond these addresses, it deoptimises.
    pub code: Range<usize>,
}

impl Unit {
    /// `entry` starts a function or a loop. `None` if that is too large to compile.
    pub fn starting_at(entry: usize, program: &Program) -> Option<Unit> {
        let index = program.function_at(entry);
        let function = &program.functions[index];
        let code = match entry == function.code.start {
            // The collector would read references in the new frame that deoptimising does not write.
            true if function.clears_references => return None,
            true => function.code.clone(),
            false => loops_around(entry, function.code.end, program)?,
        };
        (code.len() <= MAX_INSTRUCTIONS).then_some(Unit { function: index, entry, code })
    }

    pub fn is_trivial(&self, program: &Program) -> bool {
        let is_plain = |at: usize| {
            program.code[at].as_call().is_none() && loop_ending_at(at, program).is_none()
        };
        self.code.len() <= MAX_TRIVIAL && self.code.clone().all(is_plain)
    }
}

/// The loop that starts at `entry`, grown by each that overlaps it and does not add too much.
fn loops_around(entry: usize, function_end: usize, program: &Program) -> Option<Range<usize>> {
    let reach = entry..function_end.min(entry + MAX_INSTRUCTIONS);
    let loops: Vec<_> = reach.filter_map(|address| loop_ending_at(address, program)).collect();
    let own = loops.iter().rfind(|code| code.start == entry)?.clone();
    // They are in the order of their ends, so inner ones come first.
    Some(loops.into_iter().fold(own, |unit, other| {
        let both = unit.start.min(other.start)..unit.end.max(other.end);
        let overlaps = both.len() < unit.len() + other.len();
        let is_cheap = both.len() <= MAX_OUTER_LOOP.max(2 * unit.len()).min(MAX_INSTRUCTIONS);
        if overlaps && is_cheap { both } else { unit }
    }))
}

fn loop_ending_at(address: usize, program: &Program) -> Option<Range<usize>> {
    let start = program.code[address].target(address).filter(|&start| start <= address)?;
    Some(start..address + 1)
}
