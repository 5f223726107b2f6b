//! Works out an operation now, where its operands allow it, exactly as a machine would later.

use std::cmp::Ordering;

use crate::mir::{
    Arithmetic, Builtin, Comparison, Condition, Const, Op, Operand, Scalar, StringId, Type,
};

/// What `op`, whose result has the type `ty`, is sure to give. Nothing for one that may fail.
#[inline]
pub(super) fn fold(op: &Op, ty: Type, strings: &[Box<str>]) -> Option<Operand> {
    let text = |operand: Operand| match operand {
        Operand::Const(Const::Str(id)) => short_string(id, strings),
        _ => None,
    };
    match (op, ty) {
        (Op::Arithmetic(_, [Operand::Var(left), Operand::Var(right)]), _) if left != right => None,
        (&Op::Arithmetic(operator, operands), Type::Scalar(ty)) => {
            arithmetic(operator, operands, ty).or_else(|| identity(operator, operands, ty))
        }
        (&Op::Negate(value), Type::Scalar(ty)) => match Number::of(value)? {
            Number::Int(value) => Number::Int(value.wrapping_neg()).to(ty),
            Number::Float(value) => Number::Float(-value).to(ty),
        },
        (&Op::Convert(value), Type::Scalar(ty)) => Number::of(value)?.to(ty),
        (&Op::Test(condition), Type::Scalar(ty)) => {
            Some(Const::small(ty, decide(condition, strings)?.into()).into())
        }
        (&Op::Downcast(_, null @ Operand::Const(Const::Null)), _) => Some(null),
        (Op::Builtin(builtin, args), _) => match (builtin, &**args) {
            (Builtin::Length, &[string]) => {
                Some(Const::I64(text(string)?.chars().count() as i64).into())
            }
            (Builtin::Concat, &[empty, other] | &[other, empty]) if text(empty) == Some("") => {
                Some(other)
            }
            _ => None,
        },
        _ => None,
    }
}

/// A long string is left to the machine, or it would be read once for each of its uses.
fn short_string(id: StringId, strings: &[Box<str>]) -> Option<&str> {
    const LONGEST: usize = 1024;
    Some(&*strings[id.index()]).filter(|text| text.len() <= LONGEST)
}

/// Whether `condition` holds, if its constants settle that.
#[inline]
pub(super) fn decide(condition: Condition, strings: &[Box<str>]) -> Option<bool> {
    let [left, right] = condition.operands;
    let (Operand::Const(left_value), Operand::Const(right_value)) = (left, right) else {
        return None;
    };
    let order = match (left_value, right_value) {
        (Const::Null, Const::Null) => Some(Ordering::Equal),
        // UTF-8 sorts as its code points do.
        (Const::Str(a), Const::Str(b)) => {
            Some(short_string(a, strings)?.cmp(short_string(b, strings)?))
        }
        _ => Number::of(left)?.partial_cmp(&Number::of(right)?),
    };
    Some(match condition.comparison {
        Comparison::Eq => order.is_some_and(Ordering::is_eq),
        Comparison::Ne => order.is_none_or(Ordering::is_ne),
        Comparison::Lt => order.is_some_and(Ordering::is_lt),
        Comparison::Le => order.is_some_and(Ordering::is_le),
        Comparison::Gt => order.is_some_and(Ordering::is_gt),
        Comparison::Ge => order.is_some_and(Ordering::is_ge),
    })
}

fn arithmetic(operator: Arithmetic, [left, right]: [Operand; 2], ty: Scalar) -> Option<Operand> {
    let result = match (Number::of(left)?, Number::of(right)?) {
        (Number::Int(a), Number::Int(b)) => Number::Int(match operator {
            Arithmetic::Add => a.wrapping_add(b),
            Arithmetic::Sub => a.wrapping_sub(b),
            Arithmetic::Mul => a.wrapping_mul(b),
            Arithmetic::Div | Arithmetic::Rem if b == 0 => return None,
            Arithmetic::Div => a.wrapping_div(b),
            Arithmetic::Rem => a.wrapping_rem(b),
        }),
        // An `f64` has more than twice the digits of an `f32`, so rounding twice is exact.
        (Number::Float(a), Number::Float(b)) => Number::Float(match operator {
            Arithmetic::Add => a + b,
            Arithmetic::Sub => a - b,
            Arithmetic::Mul => a * b,
            Arithmetic::Div => a / b,
            Arithmetic::Rem => return None,
        }),
        _ => return None,
    };
    result.to(ty)
}

/// The laws of integers. Floats break them with their signed zeros, infinities and NaNs.
fn identity(operator: Arithmetic, [left, right]: [Operand; 2], ty: Scalar) -> Option<Operand> {
    use Arithmetic::*;
    if ty.is_float() {
        return None;
    }
    let is = |operand, value| Number::of(operand) == Some(Number::Int(value));
    let zero = || Some(Const::small(ty, 0).into());
    match operator {
        Add | Sub if is(right, 0) => Some(left),
        Add if is(left, 0) => Some(right),
        Sub if left == right => zero(),
        Mul | Div if is(right, 1) => Some(left),
        Mul if is(left, 1) => Some(right),
        Mul if is(left, 0) || is(right, 0) => zero(),
        Rem if is(right, 1) => zero(),
        _ => None,
    }
}

/// A scalar constant at its widest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Number {
    Int(i64),
    Float(f64),
}

impl Number {
    fn of(operand: Operand) -> Option<Number> {
        let Operand::Const(value) = operand else { return None };
        match value {
            Const::Bool(value) => Some(Number::Int(value.into())),
            Const::I32(value) => Some(Number::Int(value.into())),
            Const::I64(value) => Some(Number::Int(value)),
            Const::F32(bits) => Some(Number::Float(f32::from_bits(bits).into())),
            Const::F64(bits) => Some(Number::Float(f64::from_bits(bits))),
            Const::Str(_) | Const::Null => None,
        }
    }

    /// Infinities and NaNs are left for run time, as not every target has a literal for them.
    fn to(self, ty: Scalar) -> Option<Operand> {
        let single = |value: f32| value.is_finite().then_some(Const::F32(value.to_bits()));
        let double = |value: f64| value.is_finite().then_some(Const::F64(value.to_bits()));
        Some(Operand::Const(match (self, ty) {
            (_, Scalar::Bool) => return None,
            (Number::Int(value), Scalar::I32) => Const::I32(value as i32),
            (Number::Int(value), Scalar::I64) => Const::I64(value),
            (Number::Int(value), Scalar::F32) => single(value as f32)?,
            (Number::Int(value), Scalar::F64) => double(value as f64)?,
            (Number::Float(value), Scalar::I32) => Const::I32(value as i32),
            (Number::Float(value), Scalar::I64) => Const::I64(value as i64),
            (Number::Float(value), Scalar::F32) => single(value as f32)?,
            (Number::Float(value), Scalar::F64) => double(value)?,
        }))
    }
}
