//! The common case in a loop of its own: word-sized integers, jumps, and stacks with room.
//! It neither allocates nor fails, so its state stays in the processor's registers.

use super::instruction::Opcode;
use super::program::{MISSING_LABEL, Op};
use super::value::{Value, checked_div_floor};

pub(super) struct FastPath<'a> {
    pub cells: &'a mut [Value],
    pub data: &'a mut Vec<Value>,
    pub calls: &'a mut Vec<u32>,
    /// Once it is used up, the loop ends before the next jump.
    pub fuel: i64,
}

impl FastPath<'_> {
    /// Runs up to the first instruction that needs more, and gives its address and how many ran.
    #[inline(always)]
    pub fn run(mut self, ops: &[Op], mut address: usize) -> (usize, u64) {
        let fuel = self.fuel;
        while let Some(next) = ops.get(address).and_then(|op| self.step(op, address)) {
            address = next;
            self.fuel -= 1;
        }
        (address, (fuel - self.fuel).cast_unsigned())
    }

    /// The same for a debugger: it never overdraws its fuel, and stops once fewer than `min_calls`
    /// calls are under way.
    #[inline(never)]
    pub fn run_exactly(mut self, ops: &[Op], mut address: usize, min_calls: usize) -> (usize, u64) {
        let fuel = self.fuel;
        while self.fuel > 0
            && self.calls.len() >= min_calls
            && let Some(next) = ops.get(address).and_then(|op| self.step(op, address))
        {
            address = next;
            self.fuel -= 1;
        }
        (address, (fuel - self.fuel).cast_unsigned())
    }

    /// Gives the next address, or `None` with nothing changed.
    #[inline(always)]
    fn step(&mut self, op: &Op, address: usize) -> Option<usize> {
        let [first, left, right] = op.operands;
        match op.opcode {
            Opcode::Mov => self.set(first, self.get(left)?)?,
            Opcode::Add => self.set(first, self.get(left)?.checked_add(self.get(right)?)?)?,
            Opcode::Sub => self.set(first, self.get(left)?.checked_sub(self.get(right)?)?)?,
            Opcode::Mul => self.set(first, self.get(left)?.checked_mul(self.get(right)?)?)?,
            Opcode::Div => {
                self.set(first, checked_div_floor(self.get(left)?, self.get(right)?)?)?
            }
            Opcode::JumpIfEq if self.get(left)? != self.get(right)? => {}
            Opcode::JumpIfLt if self.get(left)? >= self.get(right)? => {}
            Opcode::Jump | Opcode::JumpIfEq | Opcode::JumpIfLt => return self.jump(first),
            Opcode::Call if self.calls.len() < self.calls.capacity() => {
                let target = self.jump(first)?;
                self.calls.push(address as u32);
                return Some(target);
            }
            Opcode::Return => return Some(self.calls.pop()? as usize + 1),
            Opcode::Push if self.data.len() < self.data.capacity() => {
                let value = self.get(first)?;
                self.data.push(Value::Small(value));
            }
            Opcode::Pop => {
                let &Value::Small(value) = self.data.last()? else { return None };
                self.set(first, value)?;
                self.data.pop();
            }
            _ => return None,
        }
        Some(address + 1)
    }

    #[inline(always)]
    fn get(&self, cell: u32) -> Option<i64> {
        let &Value::Small(value) = self.cells.get(cell as usize)? else { return None };
        Some(value)
    }

    #[inline(always)]
    fn set(&mut self, cell: u32, value: i64) -> Option<()> {
        let Value::Small(old) = self.cells.get_mut(cell as usize)? else { return None };
        *old = value;
        Some(())
    }

    #[inline(always)]
    fn jump(&self, target: u32) -> Option<usize> {
        (target != MISSING_LABEL && self.fuel > 0).then_some(target as usize)
    }
}
