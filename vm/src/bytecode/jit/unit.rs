//! Chooses the instructions to compile together.

use std::ops::Range;

use crate::bytecode::Program;

/// Cranelift's time grows faster than a function does.
const MAX_INSTRUCTIONS: usize = 5_000;
/// Without a loop or a call, no more than this is quicker interpreted than entered.
const MAX_TRIVIAL: usize = 24;

/// A whole function, or one loop of a function that is already running.
pub struct Unit {
    /// Its index in the program.
    pub function: usize,
    pub is_function: bool,
    /// It is entered at the first of these addresses, and deoptimises beyond them.
    pub code: Range<usize>,
}

impl Unit {
    /// `entry` starts a function or a loop. `None` if that is too large to compile.
    pub fn starting_at(entry: usize, program: &Program) -> Option<Unit> {
        let index = program.function_at(entry);
        let function = &program.functions[index];
        let is_function = entry == function.code.start;
        let code = match is_function {
            // The collector would read references in the new frame that deoptimising does not write.
            true if function.clears_references => return None,
            true => function.code.clone(),
            false => {
                let reach = entry..function.code.end.min(entry + MAX_INSTRUCTIONS);
                reach
                    .filter_map(|at| program.loop_ending_at(at))
                    .rfind(|code| code.start == entry)?
            }
        };
        (code.len() <= MAX_INSTRUCTIONS).then_some(Unit { function: index, is_function, code })
    }

    pub fn entry(&self) -> usize {
        self.code.start
    }

    pub fn is_trivial(&self, program: &Program) -> bool {
        let is_plain = |at: usize| {
            program.code[at].as_call().is_none() && program.loop_ending_at(at).is_none()
        };
        self.code.len() <= MAX_TRIVIAL && self.code.clone().all(is_plain)
    }
}
