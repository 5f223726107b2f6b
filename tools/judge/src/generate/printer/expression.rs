//! Writes expressions, with the brackets that the language's precedence asks for.

use super::Printer;
use crate::generate::tree::{Expr, Kind, Type};

/// Which operands stand in brackets.
#[derive(Clone, Copy, PartialEq)]
pub enum Brackets {
    Needed,
    /// Every operation.
    Every,
    /// Variables too, as in `(a) - 1`.
    Redundant,
}

/// How tightly these bind, which is more than any binary operator does.
const PREFIX: usize = 10;
const ATOM: usize = 11;

impl Printer<'_> {
    pub(super) fn expression(&self, value: &Expr) -> String {
        match &value.kind {
            Kind::Literal(text, _) | Kind::Name(text) => text.clone(),
            Kind::Unary(operator, operand) => format!("{operator}{}", self.operand(operand, ATOM)),
            Kind::Binary(place, "=", stored) => {
                format!("{} = {}", self.expression(place), self.expression(stored))
            }
            Kind::Binary(left, operator, right) => {
                let level = self.level(operator);
                let is_chain_open = self.spelling.has_loose_operators && level == self.level("<");
                let left = self.operand(left, level + usize::from(is_chain_open));
                let right = self.operand(right, level + 1);
                let needs_space =
                    operator.starts_with(char::is_alphabetic) || right.starts_with('-');
                let space = if self.omits_spaces && !needs_space { "" } else { " " };
                format!("{left}{space}{operator}{space}{right}")
            }
            Kind::Cast(operand) => {
                // The specification gives a cast and a call the same priority.
                let is_plain = matches!(operand.kind, Kind::Literal(..) | Kind::Name(_));
                let operand = self.operand(operand, ATOM + usize::from(!is_plain));
                (self.spelling.cast)(&operand, self.spell(value.ty))
            }
            Kind::Call(name, arguments) => format!("{name}({})", self.list(arguments)),
            Kind::Member(object, member) => {
                format!("{}.{}", self.operand(object, ATOM), self.expression(member))
            }
            Kind::New(arguments) if arguments.is_empty() => format!("new {}", self.spell(value.ty)),
            Kind::New(arguments) => {
                format!("new {}({})", self.spell(value.ty), self.list(arguments))
            }
            Kind::Element(array, index) => format!("{array}[{}]", self.expression(index)),
            Kind::List(elements) => {
                let [open, close] = self.spelling.list_brackets;
                format!("{open}{}{close}", self.list(elements))
            }
        }
    }

    pub(super) fn list(&self, values: &[Expr]) -> String {
        values.iter().map(|it| self.expression(it)).collect::<Vec<_>>().join(", ")
    }

    /// In brackets, if it binds less tightly than `least`.
    fn operand(&self, value: &Expr, least: usize) -> String {
        let level = match value.kind {
            Kind::Name(_) if self.brackets == Brackets::Redundant && value.ty == Type::Int => 0,
            Kind::Binary(..) if self.brackets != Brackets::Needed => 0,
            Kind::Binary(_, operator, _) => self.level(operator),
            Kind::Unary(..) | Kind::Cast(_) if self.spelling.has_loose_operators => 0,
            Kind::Unary(..) | Kind::Cast(_) | Kind::New(_) => PREFIX,
            _ => ATOM,
        };
        let text = self.expression(value);
        if level < least { format!("({text})") } else { text }
    }

    fn level(&self, operator: &str) -> usize {
        let levels = self.spelling.precedence;
        levels.iter().position(|it| it.contains(&operator)).expect("the language has the operator")
    }
}
