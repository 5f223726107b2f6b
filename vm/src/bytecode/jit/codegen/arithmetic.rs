//! Arithmetic, conversions and comparisons, on single numbers and on vectors.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};

use super::{Generator, machine_type};
use crate::bytecode::Relation;
use crate::bytecode::jit::graph::{Op, Type, Value};

/// Whether the processor can test floats for relations such as "unordered or less" in one step.
pub const TESTS_UNORDERED: bool = cfg!(target_arch = "x86_64");

impl Generator<'_> {
    pub(super) fn arithmetic(&mut self, value: Value) -> ir::Value {
        let node = &self.graph[value];
        match (node.op, node.args.len()) {
            (Op::Select, _) if matches!(node.ty, Type::Vector(_)) => self.select_lanes(value),
            (Op::Select, _) => {
                let test = self.test(node.args[0]);
                let [then, otherwise] = [1, 2].map(|index| self.get(node.args[index]));
                self.builder.ins().select(test, then, otherwise)
            }
            (Op::Div | Op::Rem, _) if node.ty == Type::Int && !self.graph.is_movable(value) => {
                self.divide_by_variable(value)
            }
            (op, 1) => {
                let [arg] = self.args(value);
                self.unary(op, arg, machine_type(node.ty))
            }
            (op, _) => {
                let operands = self.args(value);
                self.binary(op, operands)
            }
        }
    }

    /// Something that is zero just if `condition` is.
    pub(super) fn test(&mut self, condition: Value) -> ir::Value {
        match self.graph[condition].op {
            op @ (Op::Compare(_) | Op::Below) => {
                let operands = self.args(condition);
                self.binary(op, operands)
            }
            op @ (Op::And | Op::Or) if self.graph.is_test(condition) => {
                let operands = [0, 1].map(|index| self.test(self.graph[condition].args[index]));
                self.binary(op, operands)
            }
            _ => self.get(condition),
        }
    }

    pub(super) fn opposite_test(&mut self, condition: Value) -> ir::Value {
        match self.graph[condition].op {
            Op::Compare(relation) => {
                let operands = self.args(condition);
                self.compare(relation.negated(), operands)
            }
            Op::Below => {
                let [left, right] = self.args(condition);
                self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, left, right)
            }
            _ => {
                let value = self.test(condition);
                self.builder.ins().icmp_imm_s(IntCC::Equal, value, 0)
            }
        }
    }

    fn unary(&mut self, op: Op, arg: ir::Value, ty: ir::Type) -> ir::Value {
        let from = self.builder.func.dfg.value_type(arg);
        let (is_float, ins) = (from.lane_type().is_float(), self.builder.ins());
        let narrow = match op {
            Op::Negate if is_float => return ins.fneg(arg),
            Op::Negate => return ins.ineg(arg),
            Op::Reinterpret => return ins.bitcast(ty, MemFlagsData::new(), arg),
            Op::Convert if !is_float => return ins.fcvt_from_sint(ty, arg),
            Op::Convert if ty == F64 => return ins.fpromote(ty, arg),
            Op::Convert if ty == F32 => return ins.fdemote(ty, arg),
            Op::Convert => return ins.fcvt_to_sint_sat(ty, arg),
            Op::ConvertToInt32 if ty.is_vector() => return ins.fcvt_to_sint_sat(ty, arg),
            Op::ConvertToInt32 => ins.fcvt_to_sint_sat(I32, arg),
            Op::Wrap32 => ins.ireduce(I32, arg),
            _ => unreachable!("{op:?} does not have one operand"),
        };
        self.builder.ins().sextend(I64, narrow)
    }

    fn binary(&mut self, op: Op, operands @ [left, right]: [ir::Value; 2]) -> ir::Value {
        let is_float = self.builder.func.dfg.value_type(left).lane_type().is_float();
        let ins = self.builder.ins();
        match (op, is_float) {
            (Op::Add | Op::Step, false) => ins.iadd(left, right),
            (Op::Sub, false) => ins.isub(left, right),
            (Op::Mul, false) => ins.imul(left, right),
            (Op::Div, false) => ins.sdiv(left, right),
            (Op::Add, true) => ins.fadd(left, right),
            (Op::Sub, true) => ins.fsub(left, right),
            (Op::Mul, true) => ins.fmul(left, right),
            (Op::Div, true) => ins.fdiv(left, right),
            (Op::Rem, _) => ins.srem(left, right),
            (Op::And, _) => ins.band(left, right),
            (Op::Or, _) => ins.bor(left, right),
            (Op::ShiftRight, _) => ins.sshr(left, right),
            (Op::Below, _) => ins.icmp(IntCC::UnsignedLessThan, left, right),
            (Op::Compare(relation), _) => self.compare(relation, operands),
            _ => unreachable!("{op:?} does not have two operands"),
        }
    }

    fn divide_by_variable(&mut self, value: Value) -> ir::Value {
        let (op, operands @ [left, right]) = (self.graph[value].op, self.args(value));
        // Most operands are small and positive, and many processors divide those much faster.
        let all_bits = self.builder.ins().bor(left, right);
        let high_bits = self.builder.ins().ushr_imm_u(all_bits, 32);
        let narrow = |this: &mut Self| {
            let [left, right] = operands.map(|value| this.builder.ins().ireduce(I32, value));
            let ins = this.builder.ins();
            let result = if op == Op::Div { ins.udiv(left, right) } else { ins.urem(left, right) };
            this.builder.ins().uextend(I64, result)
        };
        let wide = |this: &mut Self| {
            // The processor would trap on the least integer divided by minus one, where we wrap.
            let is_minus_one = this.builder.ins().icmp_imm_s(IntCC::Equal, right, -1);
            let by_minus_one = |this: &mut Self| match op {
                Op::Div => this.builder.ins().ineg(left),
                _ => this.integer(0),
            };
            this.either(is_minus_one, by_minus_one, |this| this.binary(op, operands))
        };
        self.either(high_bits, wide, narrow)
    }

    fn compare(
        &mut self,
        relation: Relation,
        operands @ [left, right]: [ir::Value; 2],
    ) -> ir::Value {
        let ty = self.builder.func.dfg.value_type(left);
        let is_float = ty.lane_type().is_float();
        if is_float && relation.holds(None) && TESTS_UNORDERED && !ty.is_vector() {
            let (_, opposite) = condition_codes(relation.negated());
            return self.builder.ins().fcmp(opposite.complement(), left, right);
        }
        if is_float && relation.holds(None) {
            let opposite = self.compare(relation.negated(), operands);
            return match ty.is_vector() {
                true => self.builder.ins().bnot(opposite),
                false => self.builder.ins().icmp_imm_s(IntCC::Equal, opposite, 0),
            };
        }
        let (for_integers, for_floats) = condition_codes(relation);
        match is_float {
            true => self.builder.ins().fcmp(for_floats, left, right),
            false => self.builder.ins().icmp(for_integers, left, right),
        }
    }
}

/// For integers, and for floats that are ordered.
fn condition_codes(relation: Relation) -> (IntCC, FloatCC) {
    match relation.outcomes() {
        [true, false, false] => (IntCC::SignedLessThan, FloatCC::LessThan),
        [true, true, false] => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        [false, false, true] => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        [false, true, true] => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        [false, true, false] => (IntCC::Equal, FloatCC::Equal),
        _ => (IntCC::NotEqual, FloatCC::OrderedNotEqual),
    }
}
