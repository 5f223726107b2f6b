//! What each instruction means, with every check spelled out.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use super::FaultKind;
use super::instruction::Opcode;
use super::machine::Machine;
use super::program::{Cell, MISSING_LABEL, Op};
use super::value::{Value, checked_div_floor, parse_integer, product_bytes};

impl Machine<'_> {
    /// Gives the next address. The error is boxed, so that the result fits two registers.
    #[inline(never)]
    pub(super) fn step(&mut self, op: &Op, address: usize) -> Result<usize, Box<FaultKind>> {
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
                let value = self.get(first)?.clone();
                let output = &mut self.console.output;
                match value {
                    Value::Small(small) => {
                        output.write(itoa::Buffer::new().format(small).as_bytes())
                    }
                    _ => output.write(value.text().as_bytes()),
                }
                if op.opcode == Opcode::PrintLn {
                    output.write(b"\n");
                }
                self.meter.charge_bytes(value.text_bytes());
                self.meter.heed(&self.console.output);
                return Ok(());
            }
            Opcode::ReadInt => {
                let line = self.line.take().ok_or(FaultKind::BadInput("the input has ended"))?;
                self.parse(&line, FaultKind::BadInput("the input has something else"))?
            }
            Opcode::ReadStr => {
                let line = self.line.take().unwrap_or_default();
                self.memory.string(line.len(), line.chars())?
            }
            Opcode::Concat => {
                let (start, end) = (self.get(left)?, self.get(right)?);
                let joined = self.memory.append(start, &end.string()?)?;
                self.meter
                    .charge_bytes(if joined.shares_buffer(start) { end } else { &joined }.bytes());
                joined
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
                self.meter.charge_bytes(self.cells[left as usize].text_bytes());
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
        let bytes = match op.opcode {
            Opcode::Add | Opcode::Sub => left.bytes() + right.bytes(),
            _ => product_bytes(left.bytes(), right.bytes()),
        };
        self.meter.charge_bytes(bytes);
        self.set(op.operands[0], self.memory.integer(result)?);
        Ok(())
    }

    #[inline(always)]
    fn compare(&mut self, left: u32, right: u32) -> Result<Ordering, Box<FaultKind>> {
        if let Some((left, right)) = self.small_pair(left, right) {
            return Ok(left.cmp(&right));
        }
        let (left, right) = (self.get(left)?, self.get(right)?);
        let order = match (left, right) {
            (Value::Str(..), _) => left.string()?.cmp(&right.string()?),
            _ => left.integer()?.cmp(&right.integer()?),
        };
        self.meter.charge_bytes(left.bytes().min(right.bytes()));
        Ok(order)
    }

    #[inline(always)]
    fn small_pair(&self, left: u32, right: u32) -> Option<(i64, i64)> {
        match (&self.cells[left as usize], &self.cells[right as usize]) {
            (&Value::Small(left), &Value::Small(right)) => Some((left, right)),
            _ => None,
        }
    }

    #[inline(always)]
    fn jump(&self, target: u32, address: usize) -> Result<usize, Box<FaultKind>> {
        if target == MISSING_LABEL {
            return Err(FaultKind::UnknownLabel(self.program.origins[address].1.clone()).into());
        }
        Ok(target as usize)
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

    fn parse(&mut self, text: &str, if_no_integer: FaultKind) -> Result<Value, FaultKind> {
        self.meter.charge_bytes(product_bytes(text.len(), text.len()));
        self.memory.integer(
            parse_integer(text.trim()).ok_or(if_no_integer)?.ok_or(FaultKind::NumberTooLarge)?,
        )
    }
}
