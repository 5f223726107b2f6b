//! Types and constants, with a liking for the constants at which a representation changes.

use super::Generator;
use super::features::Feature;
use super::tree::{Expr, Kind, Type};

const FLOATS: &[&str] = &["0.0", "1.0", "2.0", "0.5", "0.1", "2.75", "7.25"];
const COLOURS: &[u32] = &[0, 1, 0x00ff7f, 0xc81e0a, 0xffffff];
const STRING_PIECES: &[&str] = &["a", "b", "Z", "0", " ", "seven..", "eight..."];

impl Generator {
    pub(super) fn any_type(&mut self) -> Type {
        if !self.context.is_constructing && self.uses(Feature::Classes, 3) {
            // `Object` itself is left to the strict programs, which cast to it and from it.
            let first = usize::from(!self.options.is_strict);
            Type::Object(self.rng.usize(first..self.classes.len()))
        } else if self.uses(Feature::Arrays, 3) {
            Type::Array(self.scalar_type())
        } else {
            *self.scalar_type()
        }
    }

    pub(super) fn scalar_type(&mut self) -> &'static Type {
        match self.rng.u8(..8) {
            0 | 1 if self.has(Feature::Strings) => &Type::Str,
            2 | 3 if self.has(Feature::Floats) => &Type::Float,
            4 if self.has(Feature::Logic) || self.has(Feature::Comparisons) => &Type::Bool,
            0 if self.has(Feature::Colours) => &Type::Colour,
            _ => &Type::Int,
        }
    }

    pub(super) fn literal(&mut self, ty: Type) -> Expr {
        let value = match ty {
            Type::Object(class) => return self.new_object(class, 0),
            _ if self.uses(Feature::EdgeLiterals, 4) => self.edge_literal(ty),
            _ => self.plain_literal(ty),
        };
        if !self.may_negate(ty) || !self.one_in(4) {
            return value;
        }
        let is_least = ty == Type::Int && self.options.is_strict && self.one_in(3);
        let negative = value.unary("-", ty);
        if is_least { self.operate(negative, "-", Expr::natural(1)) } else { negative }
    }

    /// A compiler may turn `-x` into `0 - x`, which loses the sign of a float's zero.
    pub(super) fn may_negate(&self, ty: Type) -> bool {
        let has_sign = ty == Type::Int || (ty == Type::Float && self.grammar.defines_infinity);
        has_sign && self.has(Feature::Negation)
    }

    /// A single token, with a small value.
    pub(super) fn plain_literal(&mut self, ty: Type) -> Expr {
        match ty {
            Type::Float => number(self.pick(FLOATS), ty),
            Type::Bool => {
                let bools = self.grammar.spelling.bools;
                Kind::Literal(self.pick(&bools).to_owned(), 1.0).of(ty)
            }
            Type::Colour => Expr::colour(self.pick(COLOURS)),
            Type::Str => self.string(4),
            _ => Expr::natural(self.rng.usize(..10)),
        }
    }

    pub(super) fn int(&self, value: i64) -> Expr {
        let size = Expr::natural(value.unsigned_abs() as usize);
        match value {
            0.. => size,
            _ if self.has(Feature::Negation) => size.unary("-", Type::Int),
            _ => Expr::natural(0).binary("-", size),
        }
    }

    /// A string of fewer than `pieces` pieces.
    pub(super) fn string(&mut self, pieces: usize) -> Expr {
        let mut text = String::new();
        for _ in 0..self.rng.usize(..pieces) {
            let is_escape = self.uses(Feature::Escapes, 3);
            text += self.pick(if is_escape { self.grammar.escapes } else { STRING_PIECES });
        }
        Kind::Literal(format!("\"{text}\""), text.len() as f64).of(Type::Str)
    }

    fn edge_literal(&mut self, ty: Type) -> Expr {
        match ty {
            Type::Int => number(self.pick(self.grammar.edge_ints), ty),
            Type::Float => number(self.pick(self.grammar.edge_floats), ty),
            Type::Str => self.string(20),
            _ => self.plain_literal(ty),
        }
    }
}

pub fn number(text: &str, ty: Type) -> Expr {
    Kind::Literal(text.to_owned(), text.parse().unwrap_or(f64::MAX)).of(ty)
}
