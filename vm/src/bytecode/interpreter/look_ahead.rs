//! After some instructions the next is easy to guess. Looking whether it is that one, and running it
//! on the spot, is cheaper than one more jump through the table of all instructions.

use super::registers::Registers;
use crate::bytecode::Instr;
use crate::bytecode::machine::Trap;
use crate::bytecode::profile::Profiler;

/// Each needs the registers valid, and leaves them so unless it returns a trap.
impl<P: Profiler> Registers<'_, P> {
    /// After an addition: the test that ends a counted loop.
    #[inline(always)]
    pub unsafe fn run_on_into_branch(&mut self) -> Result<(), Trap> {
        // SAFETY: each arm uses only the operands of the instruction that it fetches.
        unsafe {
            if let Instr::JumpLtConst(op) = self.peek() {
                self.fetch();
                return self.branch_const(op, |a: i64, b| a < b);
            }
            if let Instr::JumpLt(op) = self.peek() {
                self.fetch();
                return self.branch(op, |a: i64, b| a < b);
            }
        }
        Ok(())
    }

    /// After storing an element: the step to the next.
    #[inline(always)]
    pub unsafe fn run_on_into_step(&mut self) -> Result<(), Trap> {
        if P::RECORDS {
            return Ok(());
        }
        // SAFETY: each arm uses only the operands of the instruction that it fetches.
        unsafe {
            if let Instr::AddConst32(op) = self.peek() {
                self.fetch();
                self.with_const(op, i32::wrapping_add);
                return self.run_on_into_branch();
            }
            if let Instr::AddConst(op) = self.peek() {
                self.fetch();
                self.with_const(op, i64::wrapping_add);
                return self.run_on_into_branch();
            }
            if let Instr::Add32(op) = self.peek() {
                self.fetch();
                self.binary(op, i32::wrapping_add);
                return self.run_on_into_branch();
            }
        }
        Ok(())
    }

    /// After reading an element: a test of it.
    #[inline(always)]
    pub unsafe fn run_on_into_test(&mut self) -> Result<(), Trap> {
        // SAFETY: each arm uses only the operands of the instruction that it fetches.
        unsafe {
            if let Instr::JumpNeConst(op) = self.peek() {
                self.fetch();
                return self.branch_const(op, |a: i64, b| a != b);
            }
            if let Instr::JumpEqConst(op) = self.peek() {
                self.fetch();
                return self.branch_const(op, |a: i64, b| a == b);
            }
        }
        Ok(())
    }
}
