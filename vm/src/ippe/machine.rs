//! Runs a program: every instruction that [`FastPath`] leaves, and every fault.

use std::cmp::Ordering;
use std::io;
use std::sync::atomic::Ordering::Relaxed;

use num_bigint::BigInt;
use num_integer::Integer;

use super::Program;
use super::fast_path::FastPath;
use super::instruction::Opcode;
use super::program::{Cell, MISSING_LABEL, Op};
use super::value::{MAX_INTEGER_BITS, Memory, Value, checked_div_floor, parse_integer};
use crate::fault::MAX_REPORTED_FRAMES;
use crate::{Console, LabelFrame, Limits};

pub type Fault = crate::fault::Fault<FaultKind, LabelFrame>;

#[derive(Debug, thiserror::Error)]
pub enum FaultKind {
    #[error("there is no label `{0}`")]
    UnknownLabel(String),
    #[error("`{0}` has not been given a value")]
    UndefinedVariable(String),
    #[error("division by zero")]
    DivisionByZero,
    #[error("{0}, where an integer was due")]
    BadInput(&'static str),
    #[error("expected {0}")]
    WrongType(&'static str),
    #[error("the {0} stack is empty")]
    EmptyStack(&'static str),
    #[error("the index is outside a string of length {0}")]
    IndexOutOfRange(usize),
    #[error("an integer has grown past {MAX_INTEGER_BITS} bits")]
    NumberTooLarge,
    #[error("out of memory")]
    OutOfMemory,
    #[error("out of time")]
    OutOfTime,
    #[error(transparent)]
    Io(#[from] io::Error),
}

struct Machine<'a, 'io> {
    program: &'a Program,
    limits: &'a Limits,
    console: Console<'io>,
    memory: Memory,
    cells: Vec<Value>,
    data: Vec<Value>,
    /// The addresses of the calls that are under way.
    calls: Vec<u32>,
    address: usize,
    executed: u64,
}

impl Program {
    /// Gives how many instructions were completed, and how the run ended.
    pub fn run(&self, console: Console<'_>, limits: &Limits) -> (u64, Result<(), Fault>) {
        let (memory, (cells, data, calls)) = (Memory::new(limits.max_memory), Default::default());
        let mut machine = Machine {
            program: self,
            limits,
            console,
            memory,
            cells,
            data,
            calls,
            address: 0,
            executed: 0,
        };
        let result = machine.run().and(machine.console.flush().map_err(FaultKind::Io));
        (machine.executed, result.map_err(|kind| machine.fault(kind)))
    }
}

impl Machine<'_, '_> {
    fn run(&mut self) -> Result<(), FaultKind> {
        for cell in &self.program.cells {
            self.cells.push(match cell {
                Cell::Variable(_) => Value::Undefined,
                Cell::Integer(integer) => self.memory.integer(integer.clone())?,
                Cell::String(string) => self.memory.string(string.len(), string.iter().copied())?,
            });
        }
        let (ops, mut address, mut executed) = (&self.program.ops[..], 0, 0);
        let result = loop {
            let Machine { cells, data, calls, limits, .. } = self;
            let (next, count) =
                FastPath { cells, data, calls, stop: &limits.stop }.run(ops, address);
            (address, executed) = (next, executed + count);
            let Some(op) = ops.get(address) else { break Ok(()) };
            match self.step(op, address) {
                Ok(next) => address = next,
                Err(fault) => break Err(*fault),
            }
            executed += 1;
        };
        (self.address, self.executed) = (address, executed);
        result
    }

    /// Gives the next address. The error is boxed, so that the result fits two registers.
    #[inline(never)]
    fn step(&mut self, op: &Op, address: usize) -> Result<usize, Box<FaultKind>> {
        let [first, left, right] = op.operands;
        match op.opcode {
            Opcode::Mov => self.set(first, self.get(left)?.clone()),
            Opcode::Add => self.arithmetic(op, i64::checked_add, |a, b| Some(a + b))?,
            Opcode::Sub => self.arithmetic(op, i64::checked_sub, |a, b| Some(a - b))?,
            Opcode::Mul => self.arithmetic(op, i64::checked_mul, |a, b| Some(a * b))?,
            Opcode::Div => {
                let big = |a: &BigInt, b: &BigInt| (*b != BigInt::ZERO).then(|| a.div_floor(b));
                self.arithmetic(op, checked_div_floor, big)?;
            }
            Opcode::JumpIfEq if self.compare(left, right)?.is_ne() => {}
            Opcode::JumpIfLt if self.compare(left, right)?.is_ge() => {}
            Opcode::Jump | Opcode::JumpIfEq | Opcode::JumpIfLt => return self.jump(first, address),
            Opcode::Call => {
                let target = self.jump(first, address)?;
                if self.calls.len() == self.calls.capacity() {
                    self.check_stacks()?;
                }
                self.calls.push(address as u32);
                return Ok(target);
            }
            Opcode::Return => match self.calls.pop() {
                Some(call) => return Ok(call as usize + 1),
                None => return Err(FaultKind::EmptyStack("call").into()),
            },
            Opcode::Push => {
                if self.data.len() == self.data.capacity() {
                    self.check_stacks()?;
                }
                self.data.push(self.get(first)?.clone());
            }
            Opcode::Pop => match self.data.pop() {
                Some(value) => self.set(first, value),
                None => return Err(FaultKind::EmptyStack("data").into()),
            },
            _ => self.text_step(op)?,
        }
        Ok(address + 1)
    }

    /// Input, output and strings.
    #[inline(never)]
    fn text_step(&mut self, op: &Op) -> Result<(), Box<FaultKind>> {
        let [first, left, right] = op.operands;
        let result = match op.opcode {
            Opcode::Print | Opcode::PrintLn => {
                let text =
                    self.get(first)?.text() + if op.opcode == Opcode::PrintLn { "\n" } else { "" };
                return Ok(self.console.write(text.as_bytes()).map_err(FaultKind::Io)?);
            }
            Opcode::ReadInt => {
                let line = self.read_line()?.ok_or(FaultKind::BadInput("the input has ended"))?;
                self.parse(&line, FaultKind::BadInput("the input has something else"))?
            }
            Opcode::ReadStr => {
                let line = self.read_line()?.unwrap_or_default();
                self.memory.string(line.len(), line.chars())?
            }
            Opcode::Concat => {
                let (start, end) = (self.get(left)?, self.get(right)?);
                self.memory.append(start, &end.string()?)?
            }
            Opcode::GetAt => {
                let (string, index) = (self.get(left)?, self.get(right)?);
                let (string, index) = (string.string()?, usize::try_from(&*index.integer()?).ok());
                let character = index
                    .and_then(|index| string.get(index))
                    .ok_or(FaultKind::IndexOutOfRange(string.len()))?;
                self.memory.string(1, [*character])?
            }
            Opcode::Len => Value::Small(self.get(left)?.string()?.len() as i64),
            Opcode::StrInt => {
                let text: String = self.get(left)?.string()?.iter().collect();
                self.parse(&text, FaultKind::WrongType("a string that spells an integer"))?
            }
            Opcode::IntStr => {
                let text = self.get(left)?.integer()?.to_string();
                self.memory.string(text.len(), text.chars())?
            }
            other => unreachable!("{other:?} is a label, or handled by `step`"),
        };
        self.set(first, result);
        Ok(())
    }

    /// `big` gives `None` for a zero divisor.
    #[inline(always)]
    fn arithmetic(
        &mut self,
        op: &Op,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> Option<BigInt>,
    ) -> Result<(), Box<FaultKind>> {
        let [dst, left, right] = op.operands;
        if let Some(result) =
            self.small_pair(left, right).and_then(|(left, right)| small(left, right))
        {
            self.set(dst, Value::Small(result));
            return Ok(());
        }
        self.big_arithmetic(op, big)
    }

    #[cold]
    fn big_arithmetic(
        &mut self,
        op: &Op,
        big: fn(&BigInt, &BigInt) -> Option<BigInt>,
    ) -> Result<(), Box<FaultKind>> {
        let (left, right) = (self.get(op.operands[1])?, self.get(op.operands[2])?);
        let result = big(&*left.integer()?, &*right.integer()?).ok_or(FaultKind::DivisionByZero)?;
        self.set(op.operands[0], self.memory.integer(result)?);
        Ok(())
    }

    #[inline(always)]
    fn compare(&self, left: u32, right: u32) -> Result<Ordering, Box<FaultKind>> {
        if let Some((left, right)) = self.small_pair(left, right) {
            return Ok(left.cmp(&right));
        }
        Ok(match (self.get(left)?, self.get(right)?) {
            (left @ Value::Str(..), right) => left.string()?.cmp(&right.string()?),
            (left, right) => left.integer()?.cmp(&right.integer()?),
        })
    }

    #[inline(always)]
    fn small_pair(&self, left: u32, right: u32) -> Option<(i64, i64)> {
        match (&self.cells[left as usize], &self.cells[right as usize]) {
            (&Value::Small(left), &Value::Small(right)) => Some((left, right)),
            _ => None,
        }
    }

    /// [`FastPath`] leaves its jumps to this once `stop` is set, so this is where time runs out.
    #[inline(always)]
    fn jump(&self, target: u32, address: usize) -> Result<usize, Box<FaultKind>> {
        if target == MISSING_LABEL {
            return Err(FaultKind::UnknownLabel(self.program.origins[address].1.clone()).into());
        }
        if self.limits.stop.load(Relaxed) {
            Err(FaultKind::OutOfTime.into())
        } else {
            Ok(target as usize)
        }
    }

    #[inline(always)]
    fn get(&self, cell: u32) -> Result<&Value, Box<FaultKind>> {
        match &self.cells[cell as usize] {
            Value::Undefined => Err(self.undefined(cell)),
            value => Ok(value),
        }
    }

    #[cold]
    fn undefined(&self, cell: u32) -> Box<FaultKind> {
        let Cell::Variable(name) = &self.program.cells[cell as usize] else {
            unreachable!("a literal has a value")
        };
        FaultKind::UndefinedVariable(name.clone()).into()
    }

    fn set(&mut self, cell: u32, value: Value) {
        self.cells[cell as usize] = value;
    }

    /// A stack that is full is about to double.
    #[cold]
    fn check_stacks(&self) -> Result<(), FaultKind> {
        self.memory.check(2 * (size_of_val(&self.data[..]) + size_of_val(&self.calls[..])))
    }

    fn read_line(&mut self) -> Result<Option<String>, FaultKind> {
        self.console.read_line(self.memory.limit / size_of::<char>()).map_err(|error| {
            match error.kind() {
                io::ErrorKind::OutOfMemory => FaultKind::OutOfMemory,
                io::ErrorKind::TimedOut => FaultKind::OutOfTime,
                _ => error.into(),
            }
        })
    }

    fn parse(&self, text: &str, if_no_integer: FaultKind) -> Result<Value, FaultKind> {
        self.memory.integer(
            parse_integer(text.trim()).ok_or(if_no_integer)?.ok_or(FaultKind::NumberTooLarge)?,
        )
    }

    fn fault(&self, kind: FaultKind) -> Fault {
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
