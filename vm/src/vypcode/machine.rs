//! Running a program.
//!
//! The machine has two gears. [`step`] runs any one instruction and finds every error. [`fast`]
//! runs the common instructions for as long as nothing unusual happens, and leaves the rest to it.

mod access;
mod calls;
mod debug;
mod debuggee;
mod decode;
mod fast;
mod heap;
mod inspect;
mod memory;
mod stack;
mod step;
#[cfg(test)]
mod tests;
mod trace;
mod words;

use rustc_hash::FxHashSet;

use super::program::{STACK_POINTER, Statement};
use super::{Fault, FaultKind, Opcode, Program};
use crate::machine::debuggee::{Debuggee, Location};
use crate::machine::{self, Console, Meter, NoInput, Stop};
use calls::{CallSite, Calls};
use debug::DumpPosition;
use debuggee::BreakpointCode;
pub(super) use decode::Code;
use heap::Heap;
use memory::{BLANK, Budget};
use stack::Stack;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// In bytes.
    pub max_memory: usize,
    pub stack_words: u64,
    /// Whether the debugging instructions and warnings print. Otherwise they do nothing.
    pub debugs: bool,
    /// Whether to print each instruction too, with the values that it reads and writes.
    pub traces: bool,
}

impl Program {
    pub fn start(&self, console: Console, options: Options) -> impl Debuggee<Fault = Fault> {
        let Options { max_memory, stack_words, debugs, traces } = options;
        let code = self.code.get_or_init(|| Code::new(self, &[]));
        let mut cells = vec![BLANK; self.registers.len()];
        cells[STACK_POINTER as usize] = 0;
        cells.extend(&code.constants);
        Machine {
            program: self,
            code,
            next: 0,
            meter: Meter::default(),
            loaded_literals: 0,
            cells,
            written_blanks: FxHashSet::default(),
            stack: Stack::new(stack_words, max_memory),
            heap: Heap::new(self),
            calls: Calls::default(),
            call_sites: vec![CallSite::UNUSED; code.call_sites as usize],
            budget: Budget::new(max_memory),
            console,
            line: String::new(),
            breakpoint_code: BreakpointCode::default(),
            written: Vec::new(),
            debugs,
            traces: traces && debugs,
            last_traced: None,
            dump: None,
        }
    }
}

#[derive(Clone)]
struct Machine<'m> {
    program: &'m Program,
    code: &'m Code,
    /// The statement to run next, or the number of statements at the end.
    next: usize,
    meter: Meter,
    loaded_literals: usize,
    /// The registers, then the code's constants.
    cells: Vec<i64>,
    /// The registers to which [`BLANK`] was written as a value.
    written_blanks: FxHashSet<u32>,
    stack: Stack,
    heap: Heap<'m>,
    calls: Calls,
    call_sites: Vec<CallSite>,
    budget: Budget,
    console: Console,
    /// The line for the instruction that is about to read one.
    line: String,
    breakpoint_code: BreakpointCode,
    /// What the last step wrote, if a debugger has asked.
    written: Vec<Location>,
    debugs: bool,
    traces: bool,
    /// How many instructions were complete at the last line of the trace, so a retry adds none.
    last_traced: Option<u64>,
    /// How far the next statement has got, if it is a long dump.
    dump: Option<DumpPosition>,
}

impl machine::Machine for Machine<'_> {
    type Fault = Fault;

    fn run(&mut self, fuel: u64) -> Stop<Fault> {
        self.meter.refill(fuel);
        self.run_slice().unwrap_or_else(|kind| Stop::Failed(self.fault(kind)))
    }

    fn fuel_used(&self) -> u64 {
        self.meter.used()
    }

    fn console(&mut self) -> &mut Console {
        &mut self.console
    }

    fn out_of_time(&self) -> Fault {
        self.fault(FaultKind::OutOfTime)
    }

    fn instructions(&self) -> Option<u64> {
        Some(self.meter.instructions())
    }
}

impl Machine<'_> {
    fn run_slice(&mut self) -> Result<Stop<Fault>, FaultKind> {
        if !self.load_literals()? {
            return Ok(Stop::OutOfFuel);
        }
        loop {
            if !self.traces {
                fast::run(self, self.code);
            }
            let Some(statement) = self.program.statements.get(self.next) else {
                return Ok(Stop::Finished);
            };
            if self.meter.is_empty() {
                return Ok(Meter::stop(&self.console.output));
            }
            let pause = if self.traces { self.trace(statement) } else { self.execute(statement) };
            if let Some(stop) = pause? {
                return Ok(stop);
            }
        }
    }

    /// Completes the next statement, or else gives the reason why that has to wait.
    #[inline(always)]
    fn execute(&mut self, statement: &Statement) -> Result<Option<Stop<Fault>>, FaultKind> {
        match statement.opcode {
            Opcode::ReadS | Opcode::ReadI | Opcode::ReadF => match self.fetch_line() {
                Ok(()) => {}
                Err(NoInput::NotYet) => return Ok(Some(Stop::WantsInput)),
                Err(NoInput::TooLong) => return Err(FaultKind::OutOfMemory),
            },
            Opcode::DumpStack | Opcode::DumpHeap | Opcode::DumpChunk if !self.dump(statement) => {
                return Ok(Some(Stop::HasOutput));
            }
            _ => {}
        }
        self.next = self.step(statement)?;
        self.meter.count(1);
        Ok(None)
    }

    /// Makes the chunks of the literals while there is fuel, and says whether all are made.
    fn load_literals(&mut self) -> Result<bool, FaultKind> {
        for &text in &self.program.literals[self.loaded_literals..] {
            if self.meter.is_empty() {
                return Ok(false);
            }
            let words = self.program.strings.code_points(text).map(i64::from);
            self.heap.create_string(text.length, words, &mut self.budget)?;
            self.meter.charge(text.length);
            self.loaded_literals += 1;
        }
        Ok(true)
    }

    fn fetch_line(&mut self) -> Result<(), NoInput> {
        // Room for the line to double as it grows, and for bad bytes to become U+FFFD.
        let max_bytes = (self.budget.left / 5).max(1 << 12);
        self.line = self.console.input.read_line(max_bytes)?.unwrap_or_default();
        self.meter.charge(self.line.len() as u64);
        Ok(())
    }

    fn fault(&self, kind: FaultKind) -> Fault {
        if self.loaded_literals < self.program.literals.len() {
            return Fault { kind, frames: Vec::new(), omitted_frames: 0 };
        }
        let (frames, omitted_frames) = self.calls.frames(self.program, self.next);
        Fault { kind, frames, omitted_frames }
    }
}
