//! Chooses the instructions to compile together.

use std::ops::Range;

use crate::bytecode::Program;
use crate::bytecode::profile::Profile;

/// Cranelift's time grows faster than a function does.
pub const MAX_INSTRUCTIONS: usize = 5_000;
/// Without a loop or a call, no more than this is quicker interpreted than entered.
const MAX_TRIVIAL: usize = 24;
/// A loop that makes fewer passes than this each time is compiled with the code around it.
const FEW_PASSES: u32 = 50;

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

    /// For a loop that makes few passes each time, the address of the loop or function around it.
    /// That one will be hot soon, and its code will hold this loop too.
    pub fn better_with_outer(&self, program: &Program, profile: &Profile) -> Option<usize> {
        let function = &program.functions[self.function].code;
        let after = self.code.end..function.end.min(self.entry() + MAX_INSTRUCTIONS);
        let mut loops = after.filter_map(|address| program.loop_ending_at(address));
        let outer = loops.find(|it| it.start < self.entry()).map_or(function.start, |it| it.start);
        let is_brief = profile.entries(self.entry()) / FEW_PASSES < profile.entries(outer);
        let is_first_choice = !self.is_function && is_brief && !profile.is_excluded(outer);
        (is_first_choice && profile.entries(self.entry()) > FEW_PASSES).then_some(outer)
    }

    pub fn is_trivial(&self, program: &Program) -> bool {
        let is_plain = |at: usize| {
            program.code[at].as_call().is_none() && program.loop_ending_at(at).is_none()
        };
        self.code.len() <= MAX_TRIVIAL && self.code.clone().all(is_plain)
    }
}
