//! Expressions of a given type. `height` is how many more levels of operators one may have.

use super::Generator;
use super::types::{ARRAY_LENGTH, Type};

impl Generator {
    /// An array needs a variable of its type in scope: see [`Self::can_write`].
    pub(super) fn expression(&mut self, ty: Type, height: u32) -> String {
        let Some(height) = height.checked_sub(1) else { return self.leaf(ty) };
        let attempt = match self.rng.u8(..12) {
            0 => Some(self.leaf(ty)),
            1 | 2 => self.call_giving(ty, height),
            3 | 4 if ty.is_scalar() => self.part(ty, height),
            5 => self.conversion(ty, height),
            6 if self.grammar.has_nested_assignments && ty.is_scalar() => {
                self.assignment(ty, height).map(|it| format!("({it})"))
            }
            _ => None,
        };
        attempt.unwrap_or_else(|| match ty {
            Type::Int => self.int_operation(height),
            Type::Float | Type::Colour => self.arithmetic(ty, height),
            Type::Bool => self.condition(height),
            Type::Str => self.string_operation(height),
            Type::Object(class) => self.object(class, height),
            Type::Array(_) => self.leaf(ty),
        })
    }

    /// A value to assign, pass or return. It may convert by itself, and cannot grow without end.
    pub(super) fn stored(&mut self, ty: Type, height: u32) -> String {
        let ty = match ty {
            Type::Object(class) => Type::Object(self.descendant(class)),
            Type::Float if self.grammar.widens_ints && self.one_in(5) => Type::Int,
            _ => ty,
        };
        let value = self.expression(ty, height);
        if height == 0 { value } else { self.bounded(value, ty) }
    }

    pub(super) fn can_write(&self, ty: Type) -> bool {
        match ty {
            Type::Array(_) => self.variables.iter().any(|it| it.ty == ty),
            Type::Object(_) => !self.context.is_constructing,
            _ => true,
        }
    }

    /// Without its semicolon.
    pub(super) fn assignment(&mut self, ty: Type, height: u32) -> Option<String> {
        let part = if self.one_in(2) { self.part(ty, height.min(1)) } else { None };
        let place =
            part.or_else(|| Some(self.variable_where(|it| it.ty == ty && it.is_assignable)?.name))?;
        Some(format!("{place} = {}", self.stored(ty, height)))
    }

    fn leaf(&mut self, ty: Type) -> String {
        match self.variable_where(|it| it.ty == ty) {
            Some(variable) if !ty.is_scalar() || !self.one_in(4) => variable.name,
            _ => self.literal(ty),
        }
    }

    /// A field of an object, or an element of an array.
    fn part(&mut self, ty: Type, height: u32) -> Option<String> {
        if self.grammar.has_classes {
            return self.field(ty, height);
        }
        let array = self.variable_where(|it| matches!(it.ty, Type::Array(&of) if of == ty))?;
        let index = if self.takes_a_risk() {
            self.expression(Type::Int, height)
        } else if self.one_in(2) {
            self.rng.usize(..ARRAY_LENGTH).to_string()
        } else {
            format!("inside({})", self.expression(Type::Int, height))
        };
        Some(format!("{}[{index}]", array.name))
    }

    fn bounded(&self, value: String, ty: Type) -> String {
        let has_only_doubles = self.grammar.target_has_only_doubles;
        match ty {
            Type::Str => format!("subStr({value}, 0, 60)"),
            Type::Int if has_only_doubles => format!("({value} % 1000003)"),
            Type::Colour if has_only_doubles => format!("(({value} as int) % 1000003 as colour)"),
            _ => value,
        }
    }

    fn conversion(&mut self, to: Type, height: u32) -> Option<String> {
        let from = self.scalar_type();
        if !to.is_scalar() || !(self.grammar.casts)(from, to) {
            return None;
        }
        let mut value = self.expression(from, height);
        let truncates = from == Type::Float && matches!(to, Type::Int | Type::Colour);
        if truncates && self.grammar.target_has_only_doubles {
            value = format!("modest({value})");
        }
        Some((self.grammar.cast)(&value, self.spell(to)))
    }

    fn int_operation(&mut self, height: u32) -> String {
        match self.rng.u8(..10) {
            0 => format!("noisy({})", self.expression(Type::Int, height)),
            1 if self.grammar.has_classes => {
                format!("length({})", self.expression(Type::Str, height))
            }
            2 | 3 => self.division(height),
            _ => self.arithmetic(Type::Int, height),
        }
    }

    fn division(&mut self, height: u32) -> String {
        let dividend = self.expression(Type::Int, height);
        let divisor = if self.takes_a_risk() {
            self.expression(Type::Int, height)
        } else if self.one_in(2) {
            self.pick(&["1", "(-1)", "2", "3", "(-4)", "7", "8", "10", "65536"]).to_owned()
        } else {
            format!("nonzero({})", self.expression(Type::Int, height))
        };
        let has_remainder = self.grammar.target_has_only_doubles;
        let operator = if has_remainder && self.one_in(2) { '%' } else { '/' };
        format!("({dividend} {operator} {divisor})")
    }

    fn arithmetic(&mut self, ty: Type, height: u32) -> String {
        if ty != Type::Colour && self.one_in(8) {
            return format!("(-{})", self.expression(ty, height));
        }
        let operator = self.pick(&['+', '-', '*', if ty == Type::Float { '/' } else { '+' }]);
        let left_type = if self.grammar.widens_ints && self.one_in(4) { Type::Int } else { ty };
        let (left, right) = (self.expression(left_type, height), self.expression(ty, height));
        let value = format!("({left} {operator} {right})");
        if operator == '*' { self.bounded(value, ty) } else { value }
    }

    fn condition(&mut self, height: u32) -> String {
        let (ty, operator) = match (self.rng.u8(..6), self.any_type()) {
            (0, _) => {
                return format!("({}{})", self.grammar.not, self.expression(Type::Bool, height));
            }
            (1 | 2, _) | (_, Type::Array(_)) => (Type::Bool, self.pick(&self.grammar.and_or)),
            (_, ty @ Type::Object(_)) => (ty, self.pick(&["==", "!=", "&&", "||"])),
            (_, Type::Bool) => (Type::Bool, self.pick(&["==", "!="])),
            (_, ty) => (ty, self.pick(&["==", "!=", "<", "<=", ">", ">="])),
        };
        format!("({} {operator} {})", self.expression(ty, height), self.expression(ty, height))
    }

    fn string_operation(&mut self, height: u32) -> String {
        match (self.rng.u8(..3), self.any_type()) {
            (0, ty @ Type::Object(_)) => format!("{}.getClass()", self.expression(ty, height)),
            (1, _) => {
                let string = self.expression(Type::Str, height);
                let (start, count) = (self.leaf(Type::Int), self.expression(Type::Int, height));
                format!("subStr({string}, {start}, {count})")
            }
            _ => {
                let [left, right] = [(); 2].map(|()| self.expression(Type::Str, height));
                format!("({left} + {right})")
            }
        }
    }
}
