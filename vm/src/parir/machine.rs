//! The loop that runs a PArIR program, and how it ends.

use std::ops::ControlFlow;

use super::debuggee::Debugging;
use super::frames::Frames;
use super::fuse::Op;
use super::{Fault, FaultKind, Program, Slot, hints};
use crate::machine::debuggee::Debuggee;
use crate::machine::{self, Console, Meter, Stop, Watch};

/// An instruction that moves no more values than this costs no extra fuel.
const FREE_VALUES: usize = 64;

#[derive(Clone)]
pub struct Options<'a> {
    /// In bytes.
    pub max_memory: usize,
    /// Whether to write warnings to the console.
    pub warns: bool,
    /// The program's text, if each instruction is to be logged.
    pub traced_text: Option<&'a str>,
}

#[derive(Clone)]
pub(super) struct Machine<'a> {
    pub program: &'a Program,
    pub options: Options<'a>,
    pub console: Console,
    pub stack: Vec<f64>,
    pub frames: Frames,
    pub returns: Vec<usize>,
    /// The instruction that is running, or that is next while the machine is stopped.
    pub address: usize,
    /// The jump or other instruction that ended the last slice.
    pub paused_by: usize,
    /// How many entries each of the three stacks may have.
    pub max_words: usize,
    /// Whether the trace and the viewer have heard of the next instruction.
    pub is_announced: bool,
    pub has_warned: Vec<bool>,
    /// For each instruction, whether it has painted a pixel. One that has may be clipped on purpose.
    pub has_painted: Vec<bool>,
    pub warning_count: usize,
    pub meter: Meter,
    pub debugging: Debugging,
}

impl Program {
    pub fn start<'a>(
        &'a self,
        console: Console,
        options: Options<'a>,
    ) -> impl Debuggee<Fault = Fault> {
        // A vector may hold twice the room that it uses.
        let max_words = options.max_memory / size_of::<f64>() / 4;
        Machine {
            program: self,
            is_announced: false,
            options,
            console,
            stack: Vec::new(),
            frames: Frames::new(max_words),
            returns: Vec::new(),
            address: self.start,
            paused_by: self.start,
            max_words,
            has_warned: vec![false; self.ops.len()],
            has_painted: vec![false; self.ops.len()],
            warning_count: 0,
            meter: Meter::default(),
            debugging: Debugging::default(),
        }
    }
}

impl machine::Machine for Machine<'_> {
    type Fault = Fault;

    fn run(&mut self, fuel: u64) -> Stop<Fault> {
        if fuel == 0 {
            return Stop::OutOfFuel;
        }
        self.meter.refill(fuel);
        let is_watched =
            self.options.traced_text.is_some() || self.console.display.watch == Watch::Steps;
        self.is_announced &= is_watched;
        let (ops, fused) = (&self.program.ops[..], &self.program.fused[..]);
        let result = if is_watched {
            self.run_slice(move |machine| {
                machine.announce().map_continue(|()| &ops[machine.address])
            })
        } else {
            self.run_slice(move |machine| ControlFlow::Continue(&fused[machine.address]))
        };
        let stop = result.unwrap_or_else(|kind| Stop::Failed(self.fault(kind, self.address)));
        if matches!(stop, Stop::Finished | Stop::Failed(_)) {
            self.wind_up();
        }
        stop
    }

    fn wind_up(&mut self) {
        self.count_hidden_warnings();
    }

    fn fuel_used(&self) -> u64 {
        self.meter.used()
    }

    fn console(&mut self) -> &mut Console {
        &mut self.console
    }

    fn out_of_time(&self) -> Fault {
        self.fault(FaultKind::OutOfTime, self.paused_by)
    }

    fn instructions(&self) -> Option<u64> {
        Some(self.meter.instructions())
    }
}

impl Machine<'_> {
    /// `fetch` gives each op, or a reason to stop before it. The loop is compiled for each caller,
    /// so an ordinary run pays nothing for the trace or the debugger.
    #[inline(never)]
    pub fn run_slice<'o>(
        &mut self,
        mut fetch: impl FnMut(&mut Self) -> ControlFlow<Stop<Fault>, &'o Op>,
    ) -> Result<Stop<Fault>, FaultKind> {
        loop {
            let op = match fetch(self) {
                ControlFlow::Continue(op) => op,
                ControlFlow::Break(stop) => {
                    self.paused_by = self.address;
                    return Ok(stop);
                }
            };
            self.meter.count(1);
            match *op {
                Op::Push(value) => self.stack.push(value),
                Op::Load(slot) => self.load(slot)?,
                Op::LoadIndexed(slot) => {
                    let offset = self.pop() as i64;
                    self.load(Slot { index: slot.index.wrapping_add_signed(offset), ..slot })?;
                }
                Op::LoadArray(slot) => {
                    for offset in 0..self.pop_size()? {
                        self.load(Slot {
                            index: slot.index.saturating_add(offset as u64),
                            ..slot
                        })?;
                    }
                }
                Op::Plain(opcode) => match self.operate(opcode)? {
                    Next::Following => {}
                    Next::At(address) => {
                        if !self.try_jump(address)? {
                            return Ok(self.pause(address, None));
                        }
                        continue;
                    }
                    Next::Halt => return Ok(Stop::Finished),
                    Next::Pause => return Ok(self.pause(self.address + 1, None)),
                    Next::Show => return Ok(self.pause(self.address + 1, Some(Stop::Drawn))),
                    Next::Wait(milliseconds) => {
                        return Ok(self.pause(self.address + 1, Some(Stop::wait(milliseconds))));
                    }
                },
                Op::LoadTwo(first, second) => {
                    self.load(first)?;
                    self.pass(1);
                    self.load(second)?;
                }
                Op::PushAndLoad(value, slot) => {
                    self.stack.push(value);
                    self.pass(1);
                    self.load(slot)?;
                }
                Op::StoreIn(slot) => {
                    self.pass(2);
                    self.store(slot)?;
                }
                Op::JumpTo(address) => {
                    self.pass(1);
                    if !self.try_jump(address)? {
                        return Ok(self.pause(address, None));
                    }
                    continue;
                }
                Op::CallTo { address, arguments } => {
                    self.pass(2);
                    self.enter(arguments)?;
                    if !self.try_jump(address)? {
                        return Ok(self.pause(address, None));
                    }
                    continue;
                }
                Op::JumpToIf(address) => {
                    self.pass(1);
                    if self.pop() != 0.0 {
                        if !self.try_jump(address)? {
                            return Ok(self.pause(address, None));
                        }
                        continue;
                    }
                }
            }
            self.address += 1;
        }
    }

    /// Moves past the pushes that start a fused op, so that a fault points at its last instruction.
    #[inline(always)]
    fn pass(&mut self, pushes: usize) {
        self.address += pushes;
        self.meter.count(pushes as u64);
    }

    /// Jumps unless the slice is over. Every loop comes through here, so it checks the limits.
    #[inline(always)]
    fn try_jump(&mut self, address: usize) -> Result<bool, FaultKind> {
        if self.stack.len() + self.returns.len() > self.max_words {
            return Err(FaultKind::OutOfMemory);
        }
        if self.meter.is_empty() {
            return Ok(false);
        }
        self.address = address;
        Ok(true)
    }

    /// Ends the slice after the running instruction. With no other `reason`, the meter is empty.
    #[cold]
    fn pause(&mut self, next: usize, reason: Option<Stop<Fault>>) -> Stop<Fault> {
        self.paused_by = std::mem::replace(&mut self.address, next);
        reason.unwrap_or_else(|| Meter::stop(&self.console.output))
    }

    pub fn fault(&self, kind: FaultKind, address: usize) -> Fault {
        let span = self.program.places.get(address).map_or(0..0, |(span, _)| span.clone());
        let has_frames = self.frames.count() > 0;
        Fault { hint: hints::fault(&kind, self.program.ops[address], has_frames), kind, span }
    }

    pub fn pop_address(&mut self) -> Result<usize, FaultKind> {
        let value = self.pop();
        let address = value as usize;
        if address as f64 == value && address < self.program.ops.len() {
            Ok(address)
        } else {
            Err(FaultKind::BadJump(value))
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> f64 {
        self.stack.pop().unwrap_or_else(|| self.warn_of_empty_stack("0 stands in"))
    }

    /// A number of values to move, which the operand stack must have room for.
    pub fn pop_count(&mut self) -> Result<usize, FaultKind> {
        let count = self.pop() as usize;
        if count.saturating_add(self.stack.len()) > self.max_words {
            Err(FaultKind::OutOfMemory)
        } else {
            Ok(count)
        }
    }

    /// A count of values that the instruction pays for.
    #[inline]
    pub fn pop_size(&mut self) -> Result<usize, FaultKind> {
        let count = self.pop_count()?;
        if count > FREE_VALUES {
            self.meter.charge(count as u64);
        }
        Ok(count)
    }

    #[inline(always)]
    fn load(&mut self, slot: Slot) -> Result<(), FaultKind> {
        let value = self.frames.get(slot)?.unwrap_or_else(|| self.warn_of_unwritten(slot));
        self.stack.push(value);
        Ok(())
    }

    #[inline(always)]
    pub fn store(&mut self, slot: Slot) -> Result<(), FaultKind> {
        match self.stack.pop() {
            Some(value) => self.frames.set(slot, value, &mut self.meter)?,
            None => _ = self.warn_of_empty_stack("nothing is stored"),
        }
        Ok(())
    }
}

/// Where to go after an instruction.
pub(super) enum Next {
    Following,
    At(usize),
    Halt,
    /// These three end the slice, and the next one starts at the following instruction.
    Pause,
    Show,
    Wait(i64),
}
