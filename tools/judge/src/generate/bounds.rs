//! Keeps strings short, and numbers small where overflow has no defined result.
//!
//! No variable, argument or result ever exceeds its type's limit, so an expression's greatest
//! magnitude follows from its operators.

use super::Generator;
use super::features::Feature;
use super::tree::{Expr, Kind, Type};

const NUMBER_LIMIT: usize = 100_000;
const STRING_LIMIT: usize = 60;
/// A double holds the sum of two such ints exactly.
const OPERAND_LIMIT: f64 = 1e12;

impl Generator {
    /// `value`, or something like it that is small enough for a variable.
    pub(super) fn bounded(&mut self, value: Expr) -> Expr {
        let (ty, excess) = (value.ty, magnitude(&value) / limit(value.ty));
        if excess <= 1.0 || !self.must_stay_small(ty) {
            return value;
        }
        let divisor = excess.ceil() as usize;
        match ty {
            Type::Str if self.has(Feature::StringFunctions) => {
                Expr::call("subStr", vec![value, Expr::natural(0), Expr::natural(STRING_LIMIT)], ty)
            }
            Type::Int if self.grammar.has_remainder => value.binary("%", Expr::natural(10007)),
            Type::Colour => self.bounded(value.cast(Type::Int)).cast(ty),
            Type::Int if divisor > 3 && self.has(Feature::Helpers) => self.helper("small", value),
            Type::Int if self.has(Feature::Division) && self.grammar.divides_negatives => {
                value.binary("/", Expr::natural(divisor))
            }
            Type::Int if self.has(Feature::Helpers) => self.helper("small", value),
            Type::Float => {
                value.binary("/", Kind::Literal(format!("{divisor}.0"), divisor as f64).of(ty))
            }
            _ => self.plain_literal(ty),
        }
    }

    /// An arithmetic operation that cannot overflow, unless overflow is defined.
    pub(super) fn operate(&mut self, left: Expr, operator: &'static str, right: Expr) -> Expr {
        let operation = left.clone().binary(operator, right.clone());
        if magnitude(&operation) <= OPERAND_LIMIT {
            return operation;
        }
        self.bounded(left).binary(operator, self.bounded(right))
    }

    fn must_stay_small(&self, ty: Type) -> bool {
        match ty {
            Type::Int => !self.grammar.defines_overflow,
            Type::Float => !self.grammar.defines_infinity,
            // Without our rulings there is no arithmetic on colours.
            Type::Colour => self.options.is_strict,
            _ => ty == Type::Str,
        }
    }
}

fn limit(ty: Type) -> f64 {
    match ty {
        Type::Str => STRING_LIMIT as f64,
        Type::Bool => 1.0,
        _ => NUMBER_LIMIT as f64,
    }
}

fn magnitude(value: &Expr) -> f64 {
    match &value.kind {
        _ if value.ty == Type::Bool => 1.0,
        Kind::Literal(_, magnitude) => *magnitude,
        Kind::Unary(_, operand) => magnitude(operand),
        Kind::Binary(left, "+" | "-", right) => magnitude(left) + magnitude(right),
        Kind::Binary(left, "*", right) => magnitude(left) * magnitude(right),
        Kind::Binary(left, "/", right) => match right.kind {
            Kind::Literal(_, divisor) => magnitude(left) / divisor,
            _ => magnitude(left),
        },
        Kind::Binary(_, _, right) => magnitude(right),
        Kind::Cast(_) if value.ty == Type::Str => 24.0,
        Kind::Cast(operand) => magnitude(operand),
        Kind::Call(name, arguments) if name == "subStr" => match arguments[2].kind {
            Kind::Literal(_, count) => count.min(magnitude(&arguments[0])),
            _ => magnitude(&arguments[0]),
        },
        _ => limit(value.ty),
    }
}
