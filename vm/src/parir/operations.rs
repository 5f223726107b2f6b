//! What each instruction does that takes its operands from the stack. `a` is the top, `b` under it.

use super::machine::{Machine, Next};
use super::{FaultKind, Opcode, Slot};
use crate::number::js_float;

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn operate(&mut self, opcode: Opcode) -> Result<Next, FaultKind> {
        match opcode {
            Opcode::Nop => {}
            Opcode::Drop => _ = self.pop(),
            Opcode::Dup => {
                let a = self.pop();
                self.stack.extend([a, a]);
            }
            Opcode::Add => self.binary(|a, b| a + b),
            Opcode::Sub => self.binary(|a, b| a - b),
            Opcode::Mul => self.binary(|a, b| a * b),
            Opcode::Div => self.binary(|a, b| a / b),
            Opcode::Mod => self.binary(|a, b| a % b),
            Opcode::Max => self.binary(f64::max),
            Opcode::Min => self.binary(f64::min),
            Opcode::Inc => self.unary(|a| a + 1.0),
            Opcode::Dec => self.unary(|a| a - 1.0),
            Opcode::Not => self.unary(|a| (a != 1.0).into()),
            Opcode::And => self.binary(|a, b| (a == 1.0 && b == 1.0).into()),
            Opcode::Or => self.binary(|a, b| (a == 1.0 || b == 1.0).into()),
            Opcode::Less => self.binary(|a, b| (a < b).into()),
            Opcode::LessEqual => self.binary(|a, b| (a <= b).into()),
            Opcode::Greater => self.binary(|a, b| (a > b).into()),
            Opcode::GreaterEqual => self.binary(|a, b| (a >= b).into()),
            Opcode::Equal => self.binary(|a, b| (a == b).into()),
            Opcode::NotEqual => self.binary(|a, b| (a != b).into()),
            Opcode::Return => return self.leave(),
            _ => return self.control(opcode),
        }
        Ok(Next::Following)
    }

    #[inline(always)]
    fn unary(&mut self, operation: impl FnOnce(f64) -> f64) {
        let a = self.pop();
        self.stack.push(operation(a));
    }

    #[inline(always)]
    fn binary(&mut self, operation: impl FnOnce(f64, f64) -> f64) {
        let a = self.pop();
        match self.stack.last_mut() {
            Some(b) => *b = operation(a, *b),
            None => self.unary(|b| operation(a, b)),
        }
    }

    /// Jumps, calls, frames and arrays.
    #[inline(always)]
    fn control(&mut self, opcode: Opcode) -> Result<Next, FaultKind> {
        match opcode {
            Opcode::Jump => return self.pop_address().map(Next::At),
            Opcode::JumpIf => {
                let address = self.pop_address();
                if self.pop() != 0.0 {
                    return address.map(Next::At);
                }
            }
            Opcode::Call => {
                let (address, count) = (self.pop_address()?, self.pop() as usize);
                return self.enter(count).map(|()| Next::At(address));
            }
            Opcode::ReturnArray => {
                let values: Vec<f64> = (0..self.pop_size()?).map(|_| self.pop()).collect();
                self.stack.extend(values);
                return self.leave();
            }
            Opcode::Halt => return Ok(Next::Halt),
            Opcode::OpenFrame => self.pop_size().and_then(|size| self.frames.open(size))?,
            Opcode::Alloc => {
                self.pop_count().and_then(|count| self.frames.grow(0, count, &mut self.meter))?
            }
            Opcode::CloseFrame => self.frames.close()?,
            Opcode::Store => self.pop_slot().and_then(|slot| self.store(slot))?,
            Opcode::StoreArray => {
                let slot = self.pop_slot()?;
                for offset in 0..self.pop_size()? {
                    self.store(Slot { index: slot.index.saturating_add(offset as u64), ..slot })?;
                }
            }
            Opcode::DupArray => {
                let (value, count) = (self.pop(), self.pop_size()?);
                self.stack.resize(self.stack.len() + count, value);
            }
            _ => return self.device(opcode),
        }
        Ok(self.following())
    }

    /// Where to go after an instruction that may have been costly.
    #[inline(always)]
    fn following(&self) -> Next {
        if self.meter.is_empty() { Next::Pause } else { Next::Following }
    }

    /// All of a call but the jump.
    #[inline(always)]
    pub(super) fn enter(&mut self, arguments: usize) -> Result<(), FaultKind> {
        self.frames.open(arguments)?;
        for index in 0..arguments as u64 {
            let argument = self
                .stack
                .pop()
                .unwrap_or_else(|| self.warn_of_missing_arguments(arguments, index));
            self.frames.set(Slot { index, level: 0 }, argument, &mut self.meter)?;
        }
        self.returns.push(self.address + 1);
        Ok(())
    }

    #[inline(always)]
    fn leave(&mut self) -> Result<Next, FaultKind> {
        let Some(address) = self.returns.pop() else { return Ok(Next::Halt) };
        self.frames.close().map(|()| Next::At(address))
    }

    fn pop_slot(&mut self) -> Result<Slot, FaultKind> {
        let (level, index) = (self.pop() as i64, self.pop());
        let level = level.try_into().map_err(|_| FaultKind::NoSuchFrame(level))?;
        if index >= 0.0 {
            Ok(Slot { index: index as u64, level })
        } else {
            Err(FaultKind::BadIndex(index))
        }
    }

    /// The log and the display.
    #[inline(never)]
    fn device(&mut self, opcode: Opcode) -> Result<Next, FaultKind> {
        let result = match opcode {
            Opcode::Print | Opcode::PrintArray => {
                for _ in 0..if opcode == Opcode::Print { 1 } else { self.pop_size()? } {
                    let line = js_float(self.pop()) + "\n";
                    self.console.output.write(line.as_bytes());
                }
                self.meter.heed(&self.console.output);
                None
            }
            Opcode::Width => Some(self.console.display.size().0),
            Opcode::Height => Some(self.console.display.size().1),
            Opcode::Random => {
                let [bound] = self.pop_whole();
                Some(self.console.random(bound))
            }
            Opcode::Read => {
                let [x, y] = self.pop_whole();
                Some(self.console.display.read(x, y))
            }
            Opcode::Delay => return Ok(Next::Wait(self.pop() as i64)),
            _ => return Ok(self.draw(opcode)),
        };
        self.stack.extend(result.map(|value| value as f64));
        Ok(self.following())
    }

    fn draw(&mut self, opcode: Opcode) -> Next {
        let (corner, size) = match opcode {
            Opcode::Write => (self.pop_whole().into(), (1, 1)),
            Opcode::WriteBox => (self.pop_whole().into(), self.pop_whole().into()),
            Opcode::Clear => ((0, 0), self.console.display.size()),
            other => unreachable!("{other:?} is handled on the way here"),
        };
        let [colour] = self.pop_whole();
        self.meter.charge(self.console.display.paint(corner, size, colour));
        if !self.has_painted[self.address] {
            self.check_visible(opcode, corner, size);
        }
        if self.console.display.is_watched() { Next::Show } else { self.following() }
    }

    fn pop_whole<const N: usize>(&mut self) -> [i64; N] {
        std::array::from_fn(|_| self.pop() as i64)
    }
}
