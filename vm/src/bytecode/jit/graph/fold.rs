//! Constant folding, and the rules of algebra that make a node simpler.

use super::{Block, Graph, Op, Type, Value};
use crate::bytecode::Relation;
use crate::bytecode::heap::is_short;

impl Graph {
    /// A simpler value for this operation, if there is one. It may push nodes to `block`.
    /// An effect that is not needed folds into a constant.
    pub(super) fn fold(&mut self, block: Block, op: Op, ty: Type, args: &[Value]) -> Option<Value> {
        match *args {
            [only] => self.fold_unary(block, op, ty, only),
            [left, right] if self[left].ty == Type::Int && ty == Type::Int => {
                self.fold_binary(block, op, left, right)
            }
            [left, right] => match (op, self[left].op, self[right].op, ty) {
                (Op::Compare(relation), Op::Const(left), Op::Const(right), Type::Int) => {
                    let outcome = f64::from_bits(left).partial_cmp(&f64::from_bits(right));
                    Some(self.int(relation.holds(outcome).into()))
                }
                _ => None,
            },
            [condition, then, otherwise] if op == Op::Select => match self.as_int(condition) {
                Some(0) => Some(otherwise),
                Some(_) => Some(then),
                None => (then == otherwise).then_some(then),
            },
            _ => None,
        }
    }

    fn fold_unary(&mut self, block: Block, op: Op, ty: Type, arg: Value) -> Option<Value> {
        let from = self[arg].ty;
        Some(match (op, self[arg].op) {
            (Op::Guard, Op::Const(1..)) => arg,
            (Op::Wrap32, Op::Const(bits)) => self.int((bits as i32).into()),
            (Op::Wrap32, Op::Wrap32 | Op::ConvertToInt32) => arg,
            (Op::Reinterpret, Op::Const(bits)) => self.constant(ty, bits),
            (Op::Reinterpret, Op::Reinterpret) => self.arg(arg, 0),
            (Op::Convert, Op::Const(bits)) => {
                let converted = match (from, ty) {
                    (Type::Int, Type::Single) => f64::from(bits.cast_signed() as f32),
                    (Type::Int, Type::Float) => bits.cast_signed() as f64,
                    (Type::Float, Type::Single) => f64::from(f64::from_bits(bits) as f32),
                    (Type::Single, Type::Float) => f64::from_bits(bits),
                    _ => return None,
                };
                self.constant(ty, converted.to_bits())
            }
            // Widening a `Single` loses nothing.
            (Op::Convert, Op::Convert) if (from, ty) == (Type::Float, Type::Single) => {
                Some(self.arg(arg, 0)).filter(|&it| self[it].ty == ty)?
            }
            (Op::Shape, Op::New(shape)) => self.int(shape as i64),
            (
                Op::ArrayLength,
                Op::NewArray(_, length) | Op::FixedGlobal { length: Some(length), .. },
            ) => self.int(length.into()),
            // A key starts with the characters and ends with the length. Its top bit is flipped.
            (Op::OrderKey, Op::Character) => {
                let code_on_top = self.push_with(block, Op::Mul, self.arg(arg, 0), 1 << 56);
                self.push_with(block, Op::Add, code_on_top, i64::MIN + 1)
            }
            (Op::IsLongString, Op::Const(string)) => self.int((!is_short(string)).into()),
            (Op::OrderKey, Op::Const(string)) if is_short(string) => {
                self.int(string.swap_bytes().cast_signed() ^ i64::MIN)
            }
            _ => return None,
        })
    }

    fn fold_binary(&mut self, block: Block, op: Op, left: Value, right: Value) -> Option<Value> {
        match (op, self.as_int(left), self.as_int(right)) {
            // A fresh object is young, and a constant is never young.
            (Op::WriteBarrier(_), _, constant) => {
                (self.is_fresh(left) || constant.is_some()).then(|| self.int(0))
            }
            (_, Some(left), Some(right)) => Some(self.int(evaluate(op, left, right)?)),
            (Op::Compare(relation), ..) if relation != relation.without_nan() => {
                Some(self.push_int(block, Op::Compare(relation.without_nan()), [left, right]))
            }
            (_, None, Some(constant)) => self.fold_with_constant(block, op, left, constant),
            (Op::Add | Op::Mul | Op::And | Op::Or, Some(_), None) => {
                Some(self.push_int(block, op, [right, left]))
            }
            (Op::Compare(relation), Some(_), None) => {
                Some(self.push_int(block, Op::Compare(relation.mirrored()), [right, left]))
            }
            (Op::Sub | Op::Compare(_) | Op::Below, ..) if left == right => {
                Some(self.int(evaluate(op, 0, 0)?))
            }
            _ => None,
        }
    }

    fn fold_with_constant(
        &mut self,
        block: Block,
        op: Op,
        left: Value,
        right: i64,
    ) -> Option<Value> {
        let is_test = self.is_test(left);
        Some(match (op, right) {
            (Op::Add | Op::Or | Op::ShiftRight, 0) | (Op::Mul | Op::Div, 1) => left,
            (Op::Mul | Op::And, 0) | (Op::Rem, 1 | -1) => self.int(0),
            (Op::Div, -1) => self.push_with(block, Op::Mul, left, -1),
            (Op::And, 1) | (Op::Compare(Relation::NE), 0) | (Op::Compare(Relation::EQ), 1)
                if is_test =>
            {
                left
            }
            (Op::Or, 1) if is_test => self.int(1),
            (Op::Sub, _) => self.push_with(block, Op::Add, left, right.wrapping_neg()),
            (Op::Add, _) => {
                // Going back to a parameter would keep both its old and its new value in registers.
                let (base, added) = self.split_sum(left);
                if base == left || self[base].op == Op::Param {
                    return None;
                }
                self.push_with(block, Op::Add, base, added.wrapping_add(right))
            }
            (Op::Compare(Relation::EQ), 0) | (Op::Compare(Relation::NE), 1)
                if let Some(opposite) = self.opposite_of(left) =>
            {
                let operands = [self.arg(left, 0), self.arg(left, 1)];
                self.push_int(block, opposite, operands)
            }
            // PArL's `and` and `or` add up two tests.
            (Op::Compare(Relation::GT), 0 | 1) | (Op::Compare(Relation::LT), 1 | 2)
                if let Some(tests) = self.args_of(left, Op::Add)
                    && tests.into_iter().all(|test: Value| self.is_test(test)) =>
            {
                let is_opposite = op == Op::Compare(Relation::LT);
                let joined = if right - i64::from(is_opposite) == 0 { Op::Or } else { Op::And };
                let joined = self.push_int::<2>(block, joined, tests);
                self.push_with(block, Op::Compare(Relation::EQ), joined, (!is_opposite).into())
            }
            (Op::Compare(relation), 0) if self.is_fresh(left) => {
                self.int(relation.outcomes()[2].into())
            }
            _ => return None,
        })
    }
}

fn evaluate(op: Op, left: i64, right: i64) -> Option<i64> {
    Some(match op {
        Op::Add => left.wrapping_add(right),
        Op::Sub => left.wrapping_sub(right),
        Op::Mul => left.wrapping_mul(right),
        Op::Div if right != 0 => left.wrapping_div(right),
        Op::Rem if right != 0 => left.wrapping_rem(right),
        Op::And => left & right,
        Op::Or => left | right,
        Op::ShiftRight => left.wrapping_shr(right as u32),
        Op::Compare(relation) => relation.holds(Some(left.cmp(&right))).into(),
        Op::Below => (left.cast_unsigned() < right.cast_unsigned()).into(),
        _ => return None,
    })
}
