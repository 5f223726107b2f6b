//! The call stack.
//!
//! A frame is a function's slots. A call writes its return address in the word after them, and the
//! callee's frame starts in the next, where the caller has put the arguments.

use super::heap::Word;
use super::{Instr, Program};

/// The words that the stack keeps spare for the frames of calls that machine code has inlined.
pub const INLINING_ROOM: usize = 512;

/// Where a function stands.
#[derive(Clone, Copy)]
pub struct Position {
    /// The index of an instruction in the program.
    pub address: usize,
    /// The index of its first slot in the stack.
    pub base: usize,
}

impl Position {
    /// The call that started this function. The start function, at the bottom, has none.
    pub fn caller(self, stack: &[Word], program: &Program) -> Option<Position> {
        // A return address is a pointer, which saves the interpreter a step.
        let return_address = stack[self.base.checked_sub(1)?] as usize;
        let address = (return_address - program.code.as_ptr().addr()) / size_of::<Instr>() - 1;
        let call = program.code[address].as_call().expect("a return address follows a call");
        Some(Position { address, base: self.base - call.frame_size as usize })
    }

    /// Returns `result` from this function, and gives the position after its call.
    pub fn finish(self, result: Word, stack: &mut [Word], program: &Program) -> Position {
        let caller = self.caller(stack, program).expect("the start function never returns");
        if let Some(call) = program.code[caller.address].as_call() {
            stack[caller.base + call.dst.index()] = result;
        }
        Position { address: caller.address + 1, ..caller }
    }

    /// This position and its callers', innermost first, without the start function.
    pub fn calls(self, stack: &[Word], program: &Program) -> impl Iterator<Item = Position> {
        std::iter::successors(Some(self), |position| position.caller(stack, program))
            .take_while(|position| position.base > 0)
    }
}
