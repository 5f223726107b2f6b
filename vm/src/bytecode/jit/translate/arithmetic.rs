//! Arithmetic, conversions and comparisons.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::bytecode::{Binary, BinaryConst, Branch, BranchConst, Conversion, Relation, Slot};

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
}

/// The two operands of an instruction, which have one type.
pub(super) trait Pair {
    fn values(self, translator: &mut Translator<'_>) -> [Value; 2];
}

impl Translator<'_> {
    /// The type of the operands decides the width.
    pub(super) fn arithmetic(&mut self, operation: Operation, operands: impl Pair) -> Value {
        let operands = operands.values(self);
        self.apply(operation, operands)
    }

    pub(super) fn arithmetic32(&mut self, operation: Operation, operands: impl Pair) -> Value {
        let operands = operands.values(self).map(|value| self.builder.ins().ireduce(I32, value));
        let result = self.apply(operation, operands);
        self.builder.ins().sextend(I64, result)
    }

    pub(super) fn division(&mut self, operation: Operation, op: Binary) -> Value {
        let [left, right] = op.values(self);
        let is_zero = self.builder.ins().icmp_imm_s(IntCC::Equal, right, 0);
        self.fail_if(is_zero);
        // Most operands are small and positive, and many processors divide those much faster.
        let all_bits = self.builder.ins().bor(left, right);
        let high_bits = self.builder.ins().ushr_imm_u(all_bits, 32);
        let are_small = self.builder.ins().icmp_imm_s(IntCC::Equal, high_bits, 0);
        let narrow = |this: &mut Self| {
            let [left, right] = [left, right].map(|value| this.builder.ins().ireduce(I32, value));
            let result = match operation {
                Operation::Div => this.builder.ins().udiv(left, right),
                _ => this.builder.ins().urem(left, right),
            };
            this.builder.ins().uextend(I64, result)
        };
        self.either(&[are_small], narrow, |this| {
            let is_minus_one = this.builder.ins().icmp_imm_s(IntCC::Equal, right, -1);
            let by_minus_one = |this: &mut Self| this.divide_by_minus_one(operation, left);
            this.either(&[is_minus_one], by_minus_one, |this| this.apply(operation, [left, right]))
        })
    }

    pub(super) fn division_by_constant(&mut self, operation: Operation, op: BinaryConst) -> Value {
        let [left, right] = op.values(self);
        match op.right.0.cast_signed() {
            0 => {
                let always = self.integer(1);
                self.fail_if(always);
                left
            }
            -1 => self.divide_by_minus_one(operation, left),
            _ => self.apply(operation, [left, right]),
        }
    }

    /// The processor would trap on the least integer, where we wrap.
    fn divide_by_minus_one(&mut self, operation: Operation, dividend: Value) -> Value {
        match operation {
            Operation::Div => self.builder.ins().ineg(dividend),
            _ => self.integer(0),
        }
    }

    fn apply(&mut self, operation: Operation, [left, right]: [Value; 2]) -> Value {
        let is_float = self.builder.func.dfg.value_type(left).is_float();
        let ins = self.builder.ins();
        match (operation, is_float) {
            (Operation::Add, false) => ins.iadd(left, right),
            (Operation::Sub, false) => ins.isub(left, right),
            (Operation::Mul, false) => ins.imul(left, right),
            (Operation::Div, false) => ins.sdiv(left, right),
            (Operation::Rem, _) => ins.srem(left, right),
            (Operation::Add, true) => ins.fadd(left, right),
            (Operation::Sub, true) => ins.fsub(left, right),
            (Operation::Mul, true) => ins.fmul(left, right),
            (Operation::Div, true) => ins.fdiv(left, right),
        }
    }

    pub(super) fn convert(&mut self, conversion: Conversion, src: Slot) -> Value {
        let value = self.get(src);
        let ins = self.builder.ins();
        let narrow = match conversion {
            Conversion::IntToF32 => return ins.fcvt_from_sint(F32, value),
            Conversion::IntToF64 => return ins.fcvt_from_sint(F64, value),
            Conversion::FloatToI64 => return ins.fcvt_to_sint_sat(I64, value),
            Conversion::FloatToF32 => return self.coerce(value, F32),
            Conversion::IntToI32 => ins.ireduce(I32, value),
            Conversion::FloatToI32 => ins.fcvt_to_sint_sat(I32, value),
        };
        self.builder.ins().sextend(I64, narrow)
    }

    pub(super) fn compare(&mut self, relation: Relation, operands: impl Pair) -> Value {
        let operands = operands.values(self);
        self.relate(relation, operands)
    }

    pub(super) fn relate(&mut self, relation: Relation, [left, right]: [Value; 2]) -> Value {
        let is_float = self.builder.func.dfg.value_type(left).is_float();
        if is_float && relation.holds(None) {
            // Not every processor tests for "unordered or less".
            let opposite = self.relate(relation.negated(), [left, right]);
            return self.builder.ins().icmp_imm_s(IntCC::Equal, opposite, 0);
        }
        let (for_integers, for_floats) = match relation.outcomes() {
            [true, false, false] => (IntCC::SignedLessThan, FloatCC::LessThan),
            [true, true, false] => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            [false, false, true] => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            [false, true, true] => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
            [false, true, false] => (IntCC::Equal, FloatCC::Equal),
            _ => (IntCC::NotEqual, FloatCC::OrderedNotEqual),
        };
        match is_float {
            true => self.builder.ins().fcmp(for_floats, left, right),
            false => self.builder.ins().icmp(for_integers, left, right),
        }
    }
}

impl Pair for Binary {
    fn values(self, translator: &mut Translator<'_>) -> [Value; 2] {
        [self.left, self.right].map(|slot| translator.get(slot))
    }
}

impl Pair for Branch {
    fn values(self, translator: &mut Translator<'_>) -> [Value; 2] {
        [self.left, self.right].map(|slot| translator.get(slot))
    }
}

impl Pair for BinaryConst {
    fn values(self, translator: &mut Translator<'_>) -> [Value; 2] {
        [translator.get(self.left), translator.constant(self.right, translator.type_of(self.left))]
    }
}

impl Pair for BranchConst {
    fn values(self, translator: &mut Translator<'_>) -> [Value; 2] {
        [translator.get(self.left), translator.constant(self.right, translator.type_of(self.left))]
    }
}
