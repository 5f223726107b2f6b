//! Every operation on numbers, with each operand both a constant and a variable, against Rust's.

use quern_lower::mir::Arithmetic::{Add, Div, Mul, Rem, Sub};
use quern_lower::mir::Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
use quern_vm::number::hex_float;

use super::*;

const I64S: [i64; 6] = [i64::MIN, -7, -1, 0, 2, i64::MAX];
const I32S: [i32; 6] = [i32::MIN, -7, -1, 0, 2, i32::MAX];
const F64S: [f64; 6] = [f64::NAN, -0.0, 0.0, 0.1, -3.0, 3e38];

fn f64_const(value: f64) -> Const {
    Const::F64(value.to_bits())
}

fn f32_const(value: f32) -> Const {
    Const::F32(value.to_bits())
}

fn pairs<T: Copy>(values: [T; 6]) -> impl Iterator<Item = (T, T)> {
    values.into_iter().flat_map(move |left| values.map(|right| (left, right)))
}

fn check<const N: usize>(
    constants: [Const; N],
    expected: &str,
    build: impl Fn(&mut Builder, [Operand; N]),
) {
    for variables in 0..1 << N {
        let mut main = Builder::new("main", &[]);
        let operands = std::array::from_fn(|index| match constants[index] {
            value if variables >> index & 1 == 0 => value.into(),
            value => main.value(value.ty(), Op::Copy(value.into())),
        });
        build(&mut main, operands);
        let code = translate(&main.0);
        assert_eq!(outcome(main), expected, "{code}");
    }
}

fn check_value<const N: usize>(
    constants: [Const; N],
    ty: Type,
    expected: &str,
    op: impl Fn([Operand; N]) -> Op,
) {
    check(constants, expected, |main, operands| {
        let value = main.value(ty, op(operands));
        main.print(value);
    });
}

fn check_arithmetic(constants: [Const; 2], expected: &[String]) {
    for (arithmetic, expected) in [Add, Sub, Mul, Div, Rem].into_iter().zip(expected) {
        check_value(constants, constants[0].ty(), expected, |two| Op::Arithmetic(arithmetic, two));
    }
}

/// Computed exactly, and then wrapped.
fn integer_results(a: i128, b: i128, wrap: fn(i128) -> i64) -> [String; 5] {
    [Some(a + b), Some(a - b), Some(a * b), a.checked_div(b), a.checked_rem(b)]
        .map(|exact| exact.map_or("division by zero".to_owned(), |exact| wrap(exact).to_string()))
}

#[test]
fn arithmetic_wraps_and_rounds_in_its_own_type() {
    for (a, b) in pairs(I64S) {
        let expected = integer_results(a.into(), b.into(), |exact| exact as i64);
        check_arithmetic([a, b].map(Const::I64), &expected);
    }
    for (a, b) in pairs(I32S) {
        let expected = integer_results(a.into(), b.into(), |exact| (exact as i32).into());
        check_arithmetic([a, b].map(Const::I32), &expected);
    }
    for (a, b) in pairs(F64S) {
        check_arithmetic([a, b].map(f64_const), &[a + b, a - b, a * b, a / b].map(hex_float));
        let (a, b) = (a as f32, b as f32);
        let expected = [a + b, a - b, a * b, a / b].map(f64::from).map(hex_float);
        check_arithmetic([a, b].map(f32_const), &expected);
    }
}

fn check_comparisons<T: PartialOrd + Copy>(values: [T; 6], constant: fn(T) -> Const) {
    for (a, b) in pairs(values) {
        let holds = [a == b, a != b, a < b, a <= b, a > b, a >= b];
        for (comparison, holds) in [Eq, Ne, Lt, Le, Gt, Ge].into_iter().zip(holds) {
            let (constants, expected) = ([a, b].map(constant), u8::from(holds).to_string());
            check_value(constants, INT, &expected, |operands| {
                Op::Test(Condition { comparison, operands })
            });
            for (then, otherwise) in [(1, 2), (2, 1)] {
                check(constants, &expected, |main, operands| {
                    main.exit(branch(comparison, operands, then, otherwise));
                    main.print(int((then == 1).into()));
                    main.exit(Exit::Return(None));
                    main.print(int((then == 2).into()));
                });
            }
        }
    }
}

#[test]
fn tests_and_branches_agree_with_rust() {
    check_comparisons(I64S, Const::I64);
    check_comparisons(I32S, Const::I32);
    check_comparisons(F64S, f64_const);
    check_comparisons(F64S.map(|value| value as f32), f32_const);
}

#[test]
fn negating_wraps_or_flips_the_sign() {
    for (value, expected) in
        [(Const::I32(i32::MIN), "-2147483648"), (Const::I64(5), "-5"), (f32_const(0.0), "-0x0.0p0")]
    {
        check_value([value], value.ty(), expected, |[value]| Op::Negate(value));
    }
}

#[test]
fn conversions_truncate_saturate_and_round() {
    for (value, to, expected) in [
        (Const::Bool(true), Scalar::F32, "0x1.0p0"),
        (Const::I32(-3), Scalar::I64, "-3"),
        (Const::I64((1 << 32) + 5), Scalar::I32, "5"),
        (Const::I32((1 << 24) + 1), Scalar::F32, "0x1.0p24"),
        (Const::I32((1 << 24) + 1), Scalar::F64, "0x1.000001p24"),
        (f64_const(0.1), Scalar::F32, "0x1.99999ap-4"),
        (f64_const(-2.9), Scalar::I64, "-2"),
        (f32_const(1e20), Scalar::I32, "2147483647"),
        (f64_const(f64::NAN), Scalar::I64, "0"),
    ] {
        check_value([value], Type::Scalar(to), expected, |[value]| Op::Convert(value));
    }
}
