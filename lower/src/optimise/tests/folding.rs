//! Folding at the edges of each type.

use super::*;
use crate::mir::Arithmetic::Rem;
use crate::optimise::fold::fold;

fn folded(op: Op, ty: Scalar) -> Option<Operand> {
    fold(&op, Type::Scalar(ty), &["é😀".into(), "z".into()])
}

fn float(value: f64) -> Operand {
    Const::F64(value.to_bits()).into()
}

#[test]
fn integers_wrap_at_their_own_width() {
    let small = |value| Operand::Const(Const::I32(value));
    let on_small =
        |operator, a, b| folded(Op::Arithmetic(operator, [small(a), small(b)]), Scalar::I32);
    assert_eq!(on_small(Add, i32::MAX, 1), Some(small(i32::MIN)));
    assert_eq!(on_small(Div, i32::MIN, -1), Some(small(i32::MIN)));
    assert_eq!(on_small(Rem, -7, 2), Some(small(-1)));
    assert_eq!(on_small(Rem, 0, 0), None);
    let overflow = Op::Arithmetic(Div, [int(i64::MIN), int(-1)]);
    assert_eq!(folded(overflow, Scalar::I64), Some(int(i64::MIN)));
}

#[test]
fn floats_keep_their_signed_zeros_and_nans() {
    assert_eq!(folded(Op::Negate(float(0.0)), Scalar::F64), Some(float(-0.0)));
    assert_eq!(folded(Op::Arithmetic(Add, [var(0), float(0.0)]), Scalar::F64), None);
    assert_eq!(folded(test(Eq, float(0.0), float(-0.0)), Scalar::I64), Some(int(1)));
    assert_eq!(folded(test(Ne, float(f64::NAN), float(f64::NAN)), Scalar::I64), Some(int(1)));
    assert_eq!(
        folded(test(Comparison::Ge, float(f64::NAN), float(1.0)), Scalar::I64),
        Some(int(0))
    );
}

#[test]
fn a_float_saturates_as_an_integer() {
    assert_eq!(folded(Op::Convert(float(1e10)), Scalar::I32), Some(Const::I32(i32::MAX).into()));
    assert_eq!(folded(Op::Convert(float(-2.9)), Scalar::I64), Some(int(-2)));
    assert_eq!(folded(Op::Convert(float(f64::NAN)), Scalar::I64), Some(int(0)));
}

#[test]
fn strings_are_made_of_code_points() {
    let [wide, z] = [0, 1].map(|id| Operand::Const(Const::Str(StringId(id))));
    assert_eq!(folded(Op::Builtin(Builtin::Length, [wide].into()), Scalar::I64), Some(int(2)));
    assert_eq!(folded(test(Lt, z, wide), Scalar::I64), Some(int(1)));
}

#[test]
fn an_ordering_of_floats_is_not_turned_round() {
    let code = vec![set(1, test(Lt, var(0), float(1.0))), set(2, test(Eq, var(1), int(0)))];
    let mut function = function(3, [(code, give(var(2)))]);
    function.vars[0] = Type::Scalar(Scalar::F64);
    let before = function.clone();
    optimise(&mut function);
    assert_eq!(function, before);
}
