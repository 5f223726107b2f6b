//! Expressions of a given type. `height` is how many more levels of operators one may have.

use super::Generator;
use super::features::Feature;
use super::literal::number;
use super::tree::{ARRAY_LENGTH, Expr, Kind, Type};

impl Generator {
    /// An array needs a variable of its type in scope: see [`Self::can_write`].
    pub(super) fn expression(&mut self, ty: Type, height: u32) -> Expr {
        let Some(height) = height.checked_sub(1) else { return self.leaf(ty) };
        let attempt = match self.rng.u8(..12) {
            0 => Some(self.leaf(ty)),
            1 | 2 => self.call_giving(ty, height),
            3 | 4 if ty.is_scalar() => self.part(ty, height, false),
            5 => self.conversion(ty, height),
            6 if self.grammar.has_nested_assignments && self.allows_effects() && ty.is_scalar() => {
                self.assignment(ty, height)
            }
            _ => None,
        };
        attempt.unwrap_or_else(|| match ty {
            Type::Int => self.int_operation(height),
            Type::Float => self.arithmetic(ty, height),
            Type::Colour if self.options.is_strict => self.arithmetic(ty, height),
            Type::Bool => self.truth_operation(height),
            Type::Str => self.string_operation(height),
            Type::Object(class) if self.options.is_strict => self.cast_object(class, height),
            _ => self.leaf(ty),
        })
    }

    /// A value to assign, pass or return. It may convert by itself, and cannot grow without end.
    pub(super) fn stored(&mut self, ty: Type, height: u32) -> Expr {
        let ty = match ty {
            Type::Object(class) => Type::Object(self.descendant(class)),
            Type::Float if self.grammar.widens_ints && self.one_in(5) => Type::Int,
            _ => ty,
        };
        let value = self.expression(ty, height);
        self.bounded(value)
    }

    pub(super) fn can_write(&self, ty: Type) -> bool {
        match ty {
            Type::Array(_) => self.scope.visible.iter().any(|it| it.ty == ty),
            Type::Object(_) => !self.context.is_constructing,
            _ => true,
        }
    }

    pub(super) fn assignment(&mut self, ty: Type, height: u32) -> Option<Expr> {
        let may_change_parts = !self.context.is_pure || self.context.is_constructing;
        let wants_part = may_change_parts && (self.context.is_constructing || self.one_in(2));
        let part = if wants_part { self.part(ty, height.min(1), true) } else { None };
        let variable = self.variable_where(|it| it.ty == ty && it.is_assignable);
        Some(part.or(variable.map(|it| it.value()))?.assign(self.stored(ty, height)))
    }

    /// Many operators, nested to one side or the other, which need many registers or stack slots.
    pub(super) fn deep_expression(&mut self) -> Expr {
        let nests_right = self.rng.bool();
        let mut value = self.leaf(Type::Int);
        for _ in 0..self.rng.usize(8..24) {
            let (other, operator) = (self.leaf(Type::Int), self.pick(&["+", "-", "-", "*"]));
            let (left, right) = if nests_right { (other, value) } else { (value, other) };
            value = self.operate(left, operator, right);
        }
        value
    }

    pub(super) fn leaf(&mut self, ty: Type) -> Expr {
        match self.variable_where(|it| it.ty == ty) {
            Some(variable) if !ty.is_scalar() || !self.one_in(4) => variable.value(),
            _ => self.literal(ty),
        }
    }

    /// A field of an object, or an element of an array.
    fn part(&mut self, ty: Type, height: u32, is_assigned: bool) -> Option<Expr> {
        if self.has(Feature::Classes) {
            return self.field(ty, height);
        }
        let array = self.variable_where(|it| {
            matches!(it.ty, Type::Array(&of) if of == ty) && (it.is_assignable || !is_assigned)
        })?;
        let index = if self.takes_a_risk() {
            self.expression(Type::Int, height)
        } else if self.uses(Feature::Helpers, 2) {
            let index = self.expression(Type::Int, height);
            self.helper("inside", index)
        } else {
            Expr::natural(self.rng.usize(..ARRAY_LENGTH))
        };
        Some(Kind::Element(array.name, Box::new(index)).of(ty))
    }

    fn conversion(&mut self, to: Type, height: u32) -> Option<Expr> {
        let from = *self.scalar_type();
        if !self.has(Feature::Casts) || !to.is_scalar() || !(self.grammar.casts)(from, to) {
            return None;
        }
        let mut value = self.expression(from, height);
        let truncates = from == Type::Float && matches!(to, Type::Int | Type::Colour);
        if truncates && !self.grammar.defines_overflow {
            value = self.helper("modest", value);
        }
        Some(value.cast(to))
    }

    fn int_operation(&mut self, height: u32) -> Expr {
        match self.rng.u8(..10) {
            0 if self.allows_effects() => self.noisy(height),
            1 if self.has(Feature::StringFunctions) => {
                Expr::call("length", vec![self.expression(Type::Str, height)], Type::Int)
            }
            2 | 3 if self.has(Feature::Division) => self.division(height),
            _ => self.arithmetic(Type::Int, height),
        }
    }

    fn division(&mut self, height: u32) -> Expr {
        if !self.grammar.divides_negatives {
            let dividend = if self.has(Feature::Helpers) {
                let value = self.expression(Type::Int, height);
                self.helper("small", value)
            } else {
                Expr::natural(self.rng.usize(..100))
            };
            return dividend.binary("/", Expr::natural(self.rng.usize(1..10)));
        }
        let dividend = self.expression(Type::Int, height);
        let divisor = if self.takes_a_risk() {
            self.expression(Type::Int, height)
        } else if self.uses(Feature::Helpers, 2) {
            let divisor = self.stored(Type::Int, height);
            self.helper("nonzero", divisor)
        } else {
            let divisor = self.pick(&[1, -1, 2, 2, 3, -4, 7, 8, 10, 65536]);
            self.int(divisor)
        };
        let operator = if self.grammar.has_remainder && self.one_in(2) { "%" } else { "/" };
        dividend.binary(operator, divisor)
    }

    fn arithmetic(&mut self, ty: Type, height: u32) -> Expr {
        if self.may_negate(ty) && self.one_in(8) {
            return self.expression(ty, height).unary("-", ty);
        }
        let operator = self.pick(&["+", "-", "*", if ty == Type::Float { "/" } else { "-" }]);
        let left_type = if self.grammar.widens_ints && self.one_in(4) { Type::Int } else { ty };
        let left = self.expression(left_type, height);
        let right = if operator == "/" && !self.grammar.defines_infinity {
            number(self.pick(&["2.0", "0.5", "8.0"]), ty)
        } else {
            self.expression(ty, height)
        };
        self.operate(left, operator, right)
    }

    fn truth_operation(&mut self, height: u32) -> Expr {
        let (not, and_or) = (self.grammar.spelling.not, self.grammar.spelling.and_or);
        if self.uses(Feature::Not, 6) {
            return self.expression(Type::Bool, height).unary(not, Type::Bool);
        }
        let (ty, operator) = match self.any_type() {
            _ if self.uses(Feature::Logic, 3) => (Type::Bool, self.pick(&and_or)),
            ty @ Type::Object(_) if self.options.is_strict && self.uses(Feature::Logic, 2) => {
                (ty, self.pick(&and_or))
            }
            _ if !self.has(Feature::Comparisons) => return self.leaf(Type::Bool),
            Type::Array(_) => (Type::Int, "<"),
            ty @ (Type::Object(_) | Type::Bool) => (ty, self.pick(&["==", "!="])),
            Type::Colour if !self.options.is_strict => (Type::Colour, "=="),
            ty => (ty, self.pick(&["==", "!=", "<", "<=", ">", ">="])),
        };
        self.expression(ty, height).test(operator, self.expression(ty, height))
    }

    fn string_operation(&mut self, height: u32) -> Expr {
        if self.uses(Feature::Classes, 5)
            && let Some(object) = self.any_object(height)
        {
            return object.dot(Expr::call("getClass", Vec::new(), Type::Str));
        }
        let string = self.expression(Type::Str, height);
        if !self.uses(Feature::StringFunctions, 2) {
            return string.binary("+", self.expression(Type::Str, height));
        }
        let [start, count] = [(); 2].map(|()| self.bound_of(&string, height));
        Expr::call("subStr", vec![string, start, count], Type::Str)
    }

    /// An argument of `subStr`, most often one near an end of `string`.
    fn bound_of(&mut self, string: &Expr, height: u32) -> Expr {
        let offset = self.rng.i64(-1..=2);
        match self.rng.u8(..4) {
            0 => self.expression(Type::Int, height),
            1 if matches!(string.kind, Kind::Name(_) | Kind::Literal(..)) => {
                let length = Expr::call("length", vec![string.clone()], Type::Int);
                let operator = if offset < 0 { "-" } else { "+" };
                length.binary(operator, self.int(offset.abs()))
            }
            _ => self.int(offset),
        }
    }
}
