//! Running a program.
//!
//! The machine has two gears. [`step`] runs any one instruction and finds every error. [`fast`]
//! runs the common instructions for as long as nothing unusual happens, and leaves the rest to it.

mod calls;
mod debug;
mod decode;
mod fast;
mod heap;
mod memory;
mod stack;
mod step;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashSet;

use super::program::STACK_POINTER;
use super::{DEFAULT_STACK_WORDS, Fault, FaultKind, Program};
use crate::{Console, Limits};
use calls::{CallSite, Calls};
use decode::Code;
use heap::Heap;
use memory::{BLANK, Budget};
use stack::Stack;

pub struct Options<'io> {
    pub limits: Limits,
    pub stack_words: u64,
    /// Where the debugging instructions print. Without it they do nothing.
    pub debug_output: Option<&'io mut dyn Write>,
    /// Whether to print each instruction there too, before it runs.
    pub traces: bool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        let limits = Limits::default();
        Options { limits, stack_words: DEFAULT_STACK_WORDS, debug_output: None, traces: false }
    }
}

#[derive(Debug)]
pub struct Outcome {
    /// How many instructions were completed. Labels do not count.
    pub executed: u64,
    pub result: Result<(), Fault>,
}

impl Program {
    pub fn run(&self, console: Console<'_>, options: Options<'_>) -> Outcome {
        let Options { limits, stack_words, debug_output, traces } = options;
        let code = Code::new(self);
        let mut cells = vec![BLANK; self.registers.len()];
        cells[STACK_POINTER as usize] = 0;
        cells.extend(&code.constants);
        let mut machine = Machine {
            program: self,
            code: &code,
            next: 0,
            executed: 0,
            cells,
            written_blanks: FxHashSet::default(),
            stack: Stack::new(stack_words, limits.max_memory),
            heap: Heap::new(self),
            calls: Calls::default(),
            call_sites: vec![CallSite::UNUSED; code.call_sites as usize],
            budget: Budget::new(limits.max_memory),
            stop: &limits.stop,
            console,
            traces: traces && debug_output.is_some(),
            debug_output: debug_output.map(|output| output as &mut dyn Write),
        };
        let result = machine.run();
        let flushed = machine.console.flush().map_err(|error| machine.fault(error.into()));
        Outcome { executed: machine.executed, result: result.and(flushed) }
    }
}

struct Machine<'m, 'io> {
    program: &'m Program,
    code: &'m Code,
    /// The statement to run next, or the number of statements at the end.
    next: usize,
    executed: u64,
    /// The registers, then the code's constants.
    cells: Vec<i64>,
    /// The registers to which [`BLANK`] was written as a value.
    written_blanks: FxHashSet<u32>,
    stack: Stack,
    heap: Heap<'m>,
    calls: Calls<'m>,
    call_sites: Vec<CallSite>,
    budget: Budget,
    stop: &'m AtomicBool,
    console: Console<'io>,
    debug_output: Option<&'m mut dyn Write>,
    traces: bool,
}

impl Machine<'_, '_> {
    fn run(&mut self) -> Result<(), Fault> {
        let loaded = self.load_literals();
        loaded.map_err(|kind| Fault { kind, frames: Vec::new(), omitted_frames: 0 })?;
        loop {
            if !self.traces {
                fast::run(self);
            }
            let Some(statement) = self.program.statements.get(self.next) else { return Ok(()) };
            self.next = self.step(statement).map_err(|kind| self.fault(kind))?;
            self.executed += 1;
        }
    }

    fn load_literals(&mut self) -> Result<(), FaultKind> {
        for &text in &self.program.literals {
            self.check_time()?;
            let words = self.program.strings.code_points(text).map(i64::from);
            self.heap.create_string(text.length, words, &mut self.budget)?;
        }
        Ok(())
    }

    fn check_time(&self) -> Result<(), FaultKind> {
        if self.stop.load(Ordering::Relaxed) { Err(FaultKind::OutOfTime) } else { Ok(()) }
    }

    fn fault(&self, kind: FaultKind) -> Fault {
        let (frames, omitted_frames) = self.calls.frames(self.program, self.next);
        Fault { kind, frames, omitted_frames }
    }
}
