//! Strings: short ones on the spot, and long ones through routines.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::arithmetic::Pair;
use super::memory::Area;
use crate::bytecode::heap::{SHORT_CHARACTERS, SHORT_LENGTH_SHIFT};
use crate::bytecode::jit::routines;
use crate::bytecode::{Binary, Relation, Slot};

impl Translator<'_> {
    pub(super) fn string_length(&mut self, string: Slot) -> Value {
        let string = self.get(string);
        let is_long = self.is_long(string);
        let of_short =
            |this: &mut Self| this.builder.ins().ushr_imm_u(string, i64::from(SHORT_LENGTH_SHIFT));
        self.either(is_long, |this| this.length(string, Area::Headers), of_short)
    }

    pub(super) fn concat(&mut self, op: Binary) -> Value {
        let strings = op.values(self);
        self.call_routine(routines::concat as *const (), &strings)
    }

    pub(super) fn substring(&mut self, string: Slot, start: Slot, count: Slot) -> Value {
        let args = [string, start, count].map(|slot| self.get(slot));
        self.call_routine(routines::substring as *const (), &args)
    }

    pub(super) fn compare_strings(&mut self, relation: Relation, operands: impl Pair) -> Value {
        let strings = operands.values(self);
        let [less, _, greater] = relation.outcomes();
        if less != greater {
            let order = self.call_routine(routines::compare_strings as *const (), &strings);
            let zero = self.integer(0);
            return self.relate(relation, [order, zero]);
        }
        // A short string has only one form.
        let [is_left_long, is_right_long] = strings.map(|string| self.is_long(string));
        let are_long = self.builder.ins().band(is_left_long, is_right_long);
        let of_long =
            |this: &mut Self| this.call_routine(routines::strings_are_equal as *const (), &strings);
        let are_equal = self.either(are_long, of_long, |this| {
            let are_equal = this.relate(Relation::EQ, strings);
            this.builder.ins().uextend(I64, are_equal)
        });
        let yes = self.integer(1);
        self.relate(relation, [are_equal, yes])
    }

    fn is_long(&mut self, string: Value) -> Value {
        let less_one = self.builder.ins().iadd_imm_s(string, -1);
        self.builder.ins().icmp_imm_u(
            IntCC::UnsignedLessThan,
            less_one,
            SHORT_CHARACTERS.cast_signed(),
        )
    }
}
