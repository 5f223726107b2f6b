//! The loop that runs a PArIR program, and how it ends.

use std::fmt::{self, Write as _};
use std::io::{self, Write};
use std::ops::Range;
use std::sync::atomic::Ordering;

use super::frames::Frames;
use super::fuse::Op;
use super::warnings::MAX_SHOWN_WARNINGS;
use super::{Program, Slot, hints};
use crate::number::js_float;
use crate::{Console, Limits};

pub struct Options<'a> {
    pub limits: Limits,
    /// For warnings and the trace.
    pub debug_output: Option<&'a mut dyn Write>,
    /// The program's text, if each instruction is to be logged.
    pub traced_text: Option<&'a str>,
}

pub struct Outcome {
    pub executed: u64,
    pub result: Result<(), Fault>,
}

pub struct Fault {
    pub kind: FaultKind,
    /// The instruction that failed.
    pub span: Range<usize>,
    pub hint: Option<String>,
}

#[derive(Debug)]
pub enum FaultKind {
    BadJump(f64),
    NoSuchFrame(i64),
    BadIndex(f64),
    OutOfMemory,
    OutOfTime,
    Io(io::Error),
}

pub(super) struct Machine<'a, 'o, 'io> {
    pub program: &'a Program,
    pub options: Options<'o>,
    pub console: Console<'io>,
    pub stack: Vec<f64>,
    pub frames: Frames,
    pub returns: Vec<usize>,
    /// The instruction that is running.
    pub address: usize,
    /// How many entries each of the three stacks may have.
    pub max_words: usize,
    /// Whether instructions are being run one by one, for a trace or a viewer.
    pub is_watched: bool,
    pub has_warned: Vec<bool>,
    /// For each instruction, whether it has painted a pixel. One that has may be clipped on purpose.
    pub has_painted: Vec<bool>,
    pub warning_count: usize,
    executed: u64,
}

impl Program {
    pub fn run(&self, console: Console<'_>, options: Options<'_>) -> Outcome {
        // A vector may hold twice the room that it uses.
        let max_words = options.limits.max_memory / size_of::<f64>() / 4;
        let mut machine = Machine {
            program: self,
            is_watched: options.traced_text.is_some(),
            options,
            console,
            stack: Vec::new(),
            frames: Frames::new(max_words),
            returns: Vec::new(),
            address: self.start,
            max_words,
            has_warned: vec![false; self.ops.len()],
            has_painted: vec![false; self.ops.len()],
            warning_count: 0,
            executed: 0,
        };
        let result = machine.run().and(machine.console.flush().map_err(FaultKind::Io));
        if machine.warning_count > MAX_SHOWN_WARNINGS
            && let Some(output) = &mut machine.options.debug_output
        {
            let count = machine.warning_count;
            let _ = writeln!(output, "showing the first {MAX_SHOWN_WARNINGS} of {count} warnings");
        }
        let span = self.places.get(machine.address).map_or(0..0, |(span, _)| span.clone());
        let has_frames = machine.frames.iter().next().is_some();
        let fault = |kind| {
            let hint = hints::fault(&kind, self.ops[machine.address], has_frames);
            Fault { kind, span, hint }
        };
        Outcome { executed: machine.executed, result: result.map_err(fault) }
    }
}

impl Machine<'_, '_, '_> {
    fn run(&mut self) -> Result<(), FaultKind> {
        let Program { ops, fused, .. } = self.program;
        loop {
            let op = if self.is_watched {
                self.report()?;
                &ops[self.address]
            } else {
                &fused[self.address]
            };
            self.executed += 1;
            match *op {
                Op::Push(value) => self.stack.push(value),
                Op::Load(slot) => self.load(slot)?,
                Op::LoadIndexed(slot) => {
                    let offset = self.pop() as i64;
                    self.load(Slot { index: slot.index.wrapping_add_signed(offset), ..slot })?;
                }
                Op::LoadArray(slot) => {
                    for offset in 0..self.pop_count()? {
                        self.load(Slot {
                            index: slot.index.saturating_add(offset as u64),
                            ..slot
                        })?;
                    }
                }
                Op::Plain(opcode) => match self.operate(opcode)? {
                    Next::Following => {}
                    Next::At(address) => {
                        self.jump(address)?;
                        continue;
                    }
                    Next::Halt => return Ok(()),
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
                    self.jump(address)?;
                    continue;
                }
                Op::CallTo { address, arguments } => {
                    self.pass(2);
                    self.enter(arguments)?;
                    self.jump(address)?;
                    continue;
                }
                Op::JumpToIf(address) => {
                    self.pass(1);
                    if self.pop() != 0.0 {
                        self.jump(address)?;
                        continue;
                    }
                }
            }
            self.address += 1;
        }
    }

    /// Passes the pushes of a fused op, so that its last instruction is the one to blame.
    #[inline(always)]
    fn pass(&mut self, pushes: usize) {
        self.address += pushes;
        self.executed += pushes as u64;
    }

    /// Every loop comes through here, so this is where the limits are checked.
    #[inline(always)]
    fn jump(&mut self, address: usize) -> Result<(), FaultKind> {
        self.heed_stop()?;
        if self.stack.len() + self.returns.len() > self.max_words {
            return Err(FaultKind::OutOfMemory);
        }
        self.address = address;
        Ok(())
    }

    #[inline(always)]
    pub fn heed_stop(&self) -> Result<(), FaultKind> {
        if self.options.limits.stop.load(Ordering::Relaxed) {
            Err(FaultKind::OutOfTime)
        } else {
            Ok(())
        }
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

    #[inline(always)]
    fn load(&mut self, slot: Slot) -> Result<(), FaultKind> {
        let value = self.frames.get(slot)?.unwrap_or_else(|| self.warn_of_unwritten(slot));
        self.stack.push(value);
        Ok(())
    }

    #[inline(always)]
    pub fn store(&mut self, slot: Slot) -> Result<(), FaultKind> {
        match self.stack.pop() {
            Some(value) => self.frames.set(slot, value)?,
            None => _ = self.warn_of_empty_stack("nothing is stored"),
        }
        Ok(())
    }

    /// Notes whether the display's viewer wants to go step by step from now on.
    pub fn heed_viewer(&mut self) {
        self.is_watched = self.options.traced_text.is_some()
            || self.console.pad().is_ok_and(|pad| pad.is_stepping());
    }

    /// Tells those who are watching of the instruction that is about to run.
    #[cold]
    fn report(&mut self) -> Result<(), FaultKind> {
        /// Of each stack or frame, so that a line of the log stays a line.
        const MOST_SHOWN: usize = 16;
        let Some((span, _)) = self.program.places.get(self.address) else { return Ok(()) };
        self.console.flush()?;
        if let (Some(text), Some(output)) =
            (self.options.traced_text, &mut self.options.debug_output)
        {
            let list = |values: &mut dyn Iterator<Item = Option<f64>>| {
                let shown =
                    values.take(MOST_SHOWN).map(|value| value.map_or("_".to_owned(), js_float));
                format!("[{}]", shown.collect::<Vec<_>>().join(", "))
            };
            let operands = list(
                &mut self.stack[self.stack.len().saturating_sub(MOST_SHOWN)..]
                    .iter()
                    .copied()
                    .map(Some),
            );
            let returns = list(&mut self.returns.iter().rev().map(|&address| Some(address as f64)));
            let mut line = format!(
                "{:>5}  {:<18} operands {operands}  returns {returns}  frames",
                self.address,
                &text[span.clone()]
            );
            self.frames
                .iter()
                .take(4)
                .for_each(|mut frame| _ = write!(line, " {}", list(&mut frame)));
            writeln!(output, "{line}")?;
        }
        if let Some(pad) = self.console.pad().ok().filter(|pad| pad.is_stepping()) {
            pad.step(span.start);
        }
        self.heed_viewer();
        Ok(())
    }
}

/// Where to go after an instruction.
pub(super) enum Next {
    Following,
    At(usize),
    Halt,
}

impl From<io::Error> for FaultKind {
    fn from(error: io::Error) -> FaultKind {
        FaultKind::Io(error)
    }
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FaultKind::BadJump(address) => {
                write!(f, "there is no instruction at address {}", js_float(*address))
            }
            FaultKind::NoSuchFrame(level) => write!(f, "there is no frame at level {level}"),
            FaultKind::BadIndex(index) => {
                write!(f, "{} is not the index of a slot", js_float(*index))
            }
            FaultKind::OutOfMemory => f.write_str("out of memory"),
            FaultKind::OutOfTime => f.write_str("out of time"),
            FaultKind::Io(error) => error.fmt(f),
        }
    }
}
