//! Runs a program: [`FastPath`] where it can, and the general step for all that it leaves.

use super::debuggee::Debugging;
use super::fast_path::FastPath;
use super::instruction::Opcode;
use super::program::{Cell, Op};
use super::value::{Memory, Value};
use super::{Fault, FaultKind, Program};
use crate::LabelFrame;
use crate::fault::MAX_REPORTED_FRAMES;
use crate::machine::debuggee::Debuggee;
use crate::machine::{self, Console, Meter, NoInput, Stop};

pub(super) struct Machine<'a> {
    pub program: &'a Program,
    pub console: Console,
    pub meter: Meter,
    pub memory: Memory,
    pub cells: Vec<Value>,
    pub data: Vec<Value>,
    /// The addresses of the calls that are under way.
    pub calls: Vec<u32>,
    /// The line for the instruction that is about to read one. `None` at the end of the input.
    pub line: Option<String>,
    /// The instruction to run next, or the one that failed.
    pub address: usize,
    pub debugging: Debugging,
}

impl Program {
    /// `max_memory` is in bytes.
    pub fn start(&self, console: Console, max_memory: usize) -> impl Debuggee<Fault = Fault> {
        Machine {
            program: self,
            console,
            meter: Meter::default(),
            memory: Memory::new(max_memory),
            cells: Vec::new(),
            data: Vec::new(),
            calls: Vec::new(),
            line: None,
            address: 0,
            debugging: Debugging::default(),
        }
    }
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
        self.load_cells()?;
        let (ops, mut address) = (&self.program.ops[..], self.address);
        let result = loop {
            let Machine { cells, data, calls, meter, .. } = self;
            let (next, count) =
                FastPath { cells, data, calls, fuel: meter.left() }.run(ops, address);
            address = next;
            meter.count(count);
            let Some(op) = ops.get(address) else { break Ok(Stop::Finished) };
            if self.meter.is_empty() {
                break Ok(Meter::stop(&self.console.output));
            }
            match self.fetch_input(op) {
                Ok(()) => {}
                Err(NoInput::NotYet) => break Ok(Stop::WantsInput),
                Err(NoInput::TooLong) => break Err(FaultKind::OutOfMemory),
            }
            match self.step(op, address) {
                Ok(next) => address = next,
                Err(fault) => break Err(*fault),
            }
            self.meter.count(1);
        };
        self.address = address;
        result
    }

    /// Gives each variable and literal its cell. After the first slice there is nothing left to do.
    pub fn load_cells(&mut self) -> Result<(), FaultKind> {
        for cell in &self.program.cells[self.cells.len()..] {
            self.cells.push(match cell {
                Cell::Variable(_) => Value::Undefined,
                Cell::Integer(integer) => self.memory.integer(integer.clone())?,
                Cell::String(string) => self.memory.string(string.len(), string.iter().copied())?,
            });
        }
        Ok(())
    }

    /// Gets the line that `op` is about to read, if it reads one.
    #[inline(always)]
    pub fn fetch_input(&mut self, op: &Op) -> Result<(), NoInput> {
        if matches!(op.opcode, Opcode::ReadInt | Opcode::ReadStr) {
            self.fetch_line()
        } else {
            Ok(())
        }
    }

    #[inline(never)]
    fn fetch_line(&mut self) -> Result<(), NoInput> {
        self.line = self.console.input.read_line(self.memory.limit / size_of::<char>())?;
        self.meter.charge_bytes(self.line.as_ref().map_or(0, String::len));
        Ok(())
    }

    pub fn fault(&self, kind: FaultKind) -> Fault {
        let calls = || self.calls.iter().rev().map(|&call| &self.program.origins[call as usize]);
        let labels = calls().map(|(_, label)| Some(label.clone())).chain([None]);
        let spans = self
            .program
            .origins
            .get(self.address)
            .into_iter()
            .chain(calls())
            .map(|(span, _)| span.clone());
        let frames = labels.zip(spans).map(|(label, span)| LabelFrame { label, span });
        Fault {
            kind,
            frames: frames.take(MAX_REPORTED_FRAMES).collect(),
            omitted_frames: (self.calls.len() + 1).saturating_sub(MAX_REPORTED_FRAMES),
        }
    }
}
