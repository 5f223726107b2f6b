//! Counts fuel in a register, and charges exactly what the interpreter would.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::memory::{Area, context_field};
use crate::bytecode::Instr;

impl Translator<'_> {
    /// Translates a jump back to `target`, which pays for its loop if it is taken.
    pub(super) fn close_loop(&mut self, jump: &Instr, target: usize) {
        let is_out_of_fuel = self.is_out_of_fuel();
        self.deoptimise_if(is_out_of_fuel);
        let condition = jump.falls_through().then(|| self.condition(jump));
        let cost = self.integer(self.body.address + 1 - target);
        self.spend(cost);
        let start = self.label(target);
        let Some(condition) = condition else {
            self.builder.ins().jump(start, []);
            return;
        };
        self.branch(condition, start);
        // The jump was not taken, so its cost is refunded. Cranelift would cancel a plain addition
        // against the subtraction, and then keep both amounts in registers throughout the loop.
        let fuel = self.builder.use_var(self.fuel);
        let (refunded, _) = self.builder.ins().uadd_overflow(fuel, cost);
        self.builder.def_var(self.fuel, refunded);
    }

    pub(super) fn spend(&mut self, cost: Value) {
        let fuel = self.builder.use_var(self.fuel);
        let left = self.builder.ins().isub(fuel, cost);
        self.builder.def_var(self.fuel, left);
    }

    pub(super) fn is_out_of_fuel(&mut self) -> Value {
        let fuel = self.builder.use_var(self.fuel);
        self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, fuel, 0)
    }

    /// Takes the fuel back from a routine.
    pub(super) fn load_fuel(&mut self) {
        let place = context_field!(self, fuel);
        let fuel = self.load(Area::Machine, I64, place);
        self.builder.def_var(self.fuel, fuel);
    }

    /// Hands the fuel over to a routine.
    pub(super) fn store_fuel(&mut self) {
        let (place, fuel) = (context_field!(self, fuel), self.builder.use_var(self.fuel));
        self.store(Area::Machine, place, fuel);
    }
}
